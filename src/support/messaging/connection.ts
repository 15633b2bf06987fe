import { sleep } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import type { Log } from '../../core/log.js';
import { UserError } from '../../core/problems.js';
import { backOff, BrokerUnavailable, reasonOf } from './failures.js';
import { Link } from './link.js';
import { brokerWait } from './settings.js';

export interface Target<Client> {
  /** Names the broker in logs, with no credentials. */
  readonly subject: string;
  /** The Java class of the failure when the broker cannot be reached. */
  readonly exception: string;
  /** A broker that is down at start fails the start. */
  readonly mustConnect?: boolean;
  open(link: Link): Promise<Client>;
}

/** The connection of producers: opened by the first send, and again after a loss. */
export class Connection<Client> implements Service {
  private current: { link: Link; client: Promise<Client> } | undefined = undefined;
  problem: string | undefined = undefined;
  private isDown = false;
  private isStopped = false;

  constructor(
    private readonly target: Target<Client>,
    private readonly patience: number,
    private readonly log: Log,
  ) {}

  get description(): string {
    return this.target.subject;
  }

  /** A replica that is not ready gets no messages, so no send would find that the broker is back. */
  recheck(): void {
    if (this.isStopped || !this.current?.link.failure) return;
    this.connect().client.then(
      () => (this.problem = undefined),
      (error: unknown) => (this.problem = `Cannot send to ${this.description}: ${reasonOf(error)}`),
    );
  }

  /** Work that the connection failed under runs again on a new one, so it may happen twice. */
  async use<T>(work: (client: Client, link: Link) => Promise<T>): Promise<T> {
    const deadline = Date.now() + this.patience;
    for (let failures = 1; ; failures++) {
      const { link, client } = this.connect();
      try {
        const result = await link.guard(work(await client, link));
        if (this.isDown) this.log.write('info', `${this.target.subject} takes messages again.`);
        this.isDown = false;
        this.problem = undefined;
        return result;
      } catch (error) {
        // A client may fail its requests just before it tells of the loss.
        if (!link.failure) await sleep(0);
        if (!link.failure) throw error;
        const problem = `Cannot send to ${this.target.subject}: ${reasonOf(link.failure)}`;
        if (!this.isDown) this.log.write('warn', `${problem}. Each send tries again.`);
        this.isDown = true;
        if (this.isStopped || (failures > 1 && Date.now() >= deadline))
          throw new BrokerUnavailable(this.target.exception, problem);
        await sleep(Math.min(backOff(failures), Math.max(deadline - Date.now(), 0)));
      }
    }
  }

  async start(): Promise<void> {
    if (!this.target.mustConnect) return;
    await this.connect().client.catch((error: unknown) => {
      throw new UserError(`Cannot send to ${this.target.subject}: ${reasonOf(error)}.`);
    });
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await this.current?.link.close();
  }

  private connect(): { link: Link; client: Promise<Client> } {
    if (this.current && (!this.current.link.failure || this.isStopped)) return this.current;
    const link = new Link();
    const client = link.guard(this.target.open(link));
    client.catch(link.lost);
    void link.ended().then(() => link.failure && link.close());
    return (this.current = { link, client });
  }
}

/** `identity` is whatever tells this connection from another. Endpoints that agree on it share one. */
export function sharedConnection<Client>(
  context: Context,
  identity: unknown,
  target: Target<Client>,
): Connection<Client> {
  const patience = context.setting(brokerWait);
  const key = JSON.stringify([target.subject, identity, patience, target.mustConnect]);
  return context.shared(`broker ${key}`, () => new Connection(target, patience, context.log));
}
