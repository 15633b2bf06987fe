import type { Context } from '../../core/context.js';
import { defineSetting } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { byteSize } from '../../core/options.js';
import type { Transaction } from '../../core/transaction.js';
import { atOwnEnd } from '../copies.js';
import { weightOf } from './weight.js';

export const waitingMemory = defineSetting({
  key: 'camelts.limits.waitingMemory',
  summary:
    'The memory that all messages in seda queues, wire taps, aggregates and resequencers may take, as estimated from their bodies.',
  schema: byteSize()
    .min(1)
    .default(160 * 1024 * 1024),
});

const LARGE = 128 * 1024;

/** A large body, which counts once however many copies of its message wait. */
interface SharedBody {
  readonly body: unknown;
  readonly bytes: number;
  holders: number;
}

/** Carries over reloads, as the messages do. */
class Account {
  bytes = 0;
  readonly large = new WeakMap<Transaction, SharedBody>();
  readonly start = undefined;
}

/** Keeps account of messages that wait after their sender has gone on. */
export class WaitingMemory {
  private constructor(
    private readonly account: Account,
    readonly limit: number,
  ) {}

  static of(context: Context): WaitingMemory {
    const account = context.shared('waiting memory', () => new Account());
    return new WaitingMemory(account, context.setting(waitingMemory));
  }

  get bytes(): number {
    return this.account.bytes;
  }

  get isFull(): boolean {
    return this.account.bytes >= this.limit;
  }

  /** For a refusal. */
  get excess(): string {
    const megabytes = Math.ceil(this.bytes / 2 ** 20);
    return `waiting messages take about ${megabytes} MB of memory, and ${waitingMemory.key} allows no more`;
  }

  /** What waits apart from this message's own body. */
  bytesBeside({ transaction }: Exchange): number {
    return this.bytes - (this.account.large.get(transaction)?.bytes ?? 0);
  }

  /** Negative bytes give room back. */
  add(bytes: number): void {
    this.account.bytes += bytes;
  }

  /** Counts a detached copy until it ends. */
  hold(copy: Exchange): void {
    const bytes = weightOf(copy);
    copy.route?.memory?.notice(bytes);
    if (bytes >= LARGE) return this.holdLarge(copy, bytes);
    this.add(bytes);
    atOwnEnd(copy, () => this.add(-bytes));
  }

  private holdLarge(copy: Exchange, bytes: number): void {
    const { transaction, body } = copy;
    const { large } = this.account;
    const latest = large.get(transaction);
    const shared = latest && latest.body === body ? latest : { body, bytes, holders: 0 };
    if (shared.holders++ === 0) this.add(shared.bytes);
    large.set(transaction, shared);
    atOwnEnd(copy, () => {
      if (--shared.holders > 0) return;
      this.add(-shared.bytes);
      if (large.get(transaction) === shared) large.delete(transaction);
    });
  }
}
