import * as z from 'zod';
import { sleep } from '../core/awaitable.js';
import type { Consumer, Intake, Service } from '../core/consumer.js';
import type { EndpointContext } from '../core/context.js';
import { defineComponent } from '../core/definitions.js';
import { toException } from '../core/java/exceptions.js';
import type { Log } from '../core/log.js';
import type { EndpointModel } from '../core/model.js';
import { LoadError } from '../core/problems.js';
import { looseName } from '../core/suggest.js';
import { stateStoreOf } from '../state/index.js';
import { LAPSE_MS, type Lease } from '../state/store.js';
import { noteUnshared, SET_STATE } from '../state/unshared.js';

const RENEWAL_MS = 1000;
/** A leader that cannot renew stops this much before another may start. */
const MARGIN_MS = 1500;
const RETRY_MS = 5000;

/** Whether this process leads a namespace. It competes for as long as it has a consumer there. */
class Election implements Service {
  leads = false;
  private readonly members = new Set<() => void>();
  private renewal: NodeJS.Timeout | undefined;
  private expiry: NodeJS.Timeout | undefined;

  constructor(
    private readonly lease: Lease,
    private readonly namespace: string,
    private readonly log: Log,
  ) {}

  async join(onChange: () => void): Promise<void> {
    this.members.add(onChange);
    this.renewal ??= setInterval(() => void this.renew(), RENEWAL_MS);
    await this.renew();
  }

  async leave(onChange: () => void): Promise<void> {
    if (!this.members.delete(onChange) || this.members.size > 0) return;
    this.stop();
    await this.lease.release();
  }

  stop(): void {
    clearInterval(this.renewal);
    clearTimeout(this.expiry);
    this.members.clear();
    this.renewal = undefined;
    this.leads = false;
  }

  private async renew(): Promise<void> {
    const safeUntil = Date.now() + LAPSE_MS - MARGIN_MS;
    // Without an answer, what was granted last holds until it expires.
    const granted = await Promise.resolve(this.lease.acquire()).catch(() => undefined);
    if (granted === undefined || this.members.size === 0) return;
    clearTimeout(this.expiry);
    const left = safeUntil - Date.now();
    if (granted && left > 0)
      this.expiry = setTimeout(() => {
        this.become(false);
      }, left);
    this.become(granted && left > 0);
  }

  private become(leads: boolean): void {
    if (leads === this.leads) return;
    this.leads = leads;
    const change = leads ? 'now leads' : 'no longer leads';
    this.log.write('info', `This process ${change} master:${this.namespace}.`);
    for (const onChange of this.members) onChange();
  }
}

/** Runs a consumer while this process leads. */
function whileLeading(
  delegate: Consumer,
  election: Election,
  { log, at }: EndpointContext,
): Consumer {
  let intake: Intake | undefined;
  let running = false;
  let turn: Promise<unknown> = Promise.resolve();
  let stopped = new AbortController();

  function follow(): Promise<void> {
    const followed = turn.then(async () => {
      const target = election.leads ? intake : undefined;
      if (running === (target !== undefined)) return;
      running = false;
      await (target ? delegate.start(target) : delegate.stop());
      running = target !== undefined;
    });
    turn = followed.catch(() => undefined);
    return followed;
  }

  function onChange(): void {
    // During `start` a failure goes to its caller.
    if (!intake) return;
    follow().catch(async (thrown: unknown) => {
      const { message } = toException(thrown);
      log.write('error', `The consumer did not follow a change of leader: ${message}`, { at });
      // Another replica may do better.
      await election.leave(onChange);
      await sleep(RETRY_MS, stopped.signal);
      if (intake) await election.join(onChange);
      onChange();
    });
  }

  async function stop(): Promise<void> {
    intake = undefined;
    stopped.abort();
    try {
      await follow();
    } finally {
      await election.leave(onChange);
    }
  }

  return {
    async start(given) {
      stopped = new AbortController();
      await election.join(onChange);
      intake = given;
      await follow().catch(async (error: unknown) => {
        await stop();
        throw error;
      });
    },
    stop,
  };
}

/** The endpoint as written, without `master:namespace:`, so that its options keep their form and places. */
function delegateOf(delegateUri: string, { model }: EndpointContext): EndpointModel {
  const { from } = model;
  const query = /\?.*/s.exec(from.uri)?.[0] ?? '';
  const isOwn = (key: string): boolean =>
    ['namespace', 'delegateUri'].map(looseName).includes(looseName(key));
  const inPath = /^[^:?]+:[^:?]+:[^?]/.test(from.uri);
  return {
    ...from,
    uri: delegateUri + (delegateUri.includes('?') ? query.replace('?', '&') : query),
    parameters: from.parameters.filter(({ key }) => inPath || !isOwn(key)),
  };
}

export const master = defineComponent({
  name: 'master',
  summary: 'Runs another consumer on one replica at a time, by a lease in the state store.',
  example: `- from:
    uri: master:reports:timer:daily?period=24h
    steps:
      - log: Only one replica does this`,
  path: 'namespace:delegateUri',
  lenient: true,
  options: z
    .object({
      namespace: z
        .string()
        .min(1)
        .describe('Consumers with the same name run on the same replica.'),
      delegateUri: z.string().min(1).describe('The consumer. All further options are its own.'),
    })
    .meta({ tuning: ['backOffDelay', 'backOffMaxAttempts'] }),

  async consumer({ namespace, delegateUri }, endpoint) {
    if (delegateUri.startsWith('master:'))
      throw new LoadError('invalid-uri', 'One master: cannot stand inside another.');
    const delegate = await endpoint.consumer(delegateOf(delegateUri, endpoint));
    const store = await stateStoreOf(endpoint);
    if (!store.shared) {
      const problem = `With state in memory, every process leads master:${namespace}. ${SET_STATE}`;
      noteUnshared(endpoint, problem);
      endpoint.shared(`notice of master:${namespace}`, () => ({
        start() {
          endpoint.log.write('warn', problem);
        },
      }));
      return delegate;
    }
    const election = endpoint.shared(
      `master:${namespace} in ${store.description}`,
      () => new Election(store.lease(`master:${namespace}`), namespace, endpoint.log),
    );
    return whileLeading(delegate, election, endpoint);
  },
});
