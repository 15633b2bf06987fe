import { endsWithin, sleep } from '../../core/awaitable.js';
import type { Intake } from '../../core/consumer.js';
import type { Log } from '../../core/log.js';
import { UserError } from '../../core/problems.js';
import { bridge } from '../polling/exchanges.js';
import type { ConsumerOptions } from '../polling/options.js';
import { Outage } from '../polling/outage.js';
import { reasonOf } from './failures.js';
import type { Inbox } from './inbox.js';
import { Link } from './link.js';
import type { Source } from './source.js';

/** How long a start waits for the subscription, so that what is sent next is not missed. */
const START_MS = 1000;
/** A connection that lasts less than this has not ended an outage. */
const STEADY_MS = 1000;

/** Keeps a source open from `start` to `stop`, through any number of outages. */
export class Subscription {
  private readonly stopping = new AbortController();
  private readonly outage: Outage;
  private link: Link | undefined = undefined;
  private running: Promise<void> | undefined = undefined;

  constructor(
    private readonly source: Source,
    private readonly options: ConsumerOptions,
    private readonly intake: Intake,
    private readonly log: Log,
    private readonly inboxFor: (link: Link) => Inbox,
  ) {
    this.outage = new Outage(source.subject, intake, log);
  }

  async start(): Promise<void> {
    const { subject, mustConnect } = this.source;
    this.intake.reportHealth(`Connecting to ${subject}`);
    const first = new Promise<Error | undefined>((tried) => {
      this.running = this.run(tried);
    });
    if (!mustConnect) return void (await endsWithin(START_MS, first));
    const failure = await first;
    if (!failure) return;
    await this.stop();
    throw new UserError(`Cannot read from ${subject}: ${reasonOf(failure)}.`);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.link?.end();
    await this.running;
  }

  private async run(tried: (failure?: Error) => void): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const link = (this.link = new Link());
      const inbox = this.inboxFor(link);
      this.source.open(link, inbox).then(async () => {
        if (link.signal.aborted) return;
        tried();
        await this.connected(link);
      }, link.lost);
      await link.ended();
      tried(link.failure);
      if (link.failure) await this.failed(link.failure);
      await inbox.finish();
      await link.close();
      await sleep(this.outage.pause, signal);
    }
  }

  private async connected(link: Link): Promise<void> {
    if (this.outage.pause > 0) {
      await sleep(STEADY_MS, link.signal);
      if (!link.signal.aborted) this.outage.ended();
      return;
    }
    const { id, at } = this.intake.route;
    this.intake.reportHealth();
    this.log.write('info', `Route ${id} reads from ${this.source.subject}.`, { at });
  }

  private async failed(failure: Error): Promise<void> {
    if (this.stopping.signal.aborted) return;
    this.outage.failed(new Error(reasonOf(failure)));
    if (this.options.bridgeErrorHandler) await bridge(this.options, this.intake, failure);
  }
}
