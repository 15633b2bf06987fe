import type { Context } from '../core/context.js';
import type { Exchange } from '../core/exchange.js';
import { JavaException } from '../core/java/exceptions.js';
import type { MessageMemory } from '../core/message-memory.js';
import type { Transaction } from '../core/transaction.js';
import { atOwnEnd } from '../support/copies.js';
import { WaitingMemory } from '../support/waiting/memory.js';
import { GarbageWatch } from './garbage.js';
import { messageMemory } from './limits.js';

interface Claim {
  bytes: number;
}

const MB = 1024 * 1024;
/** Claims under 1 MB may pass the limit by this share, so that a large message does not shut them out. */
const RESERVE = 1 / 16;
const megabytes = (bytes: number): string => `${Math.ceil(bytes / MB)} MB`;

/** A message counts once, by its largest claim, since steps and branches read the same body. */
export class MemoryLedger implements MessageMemory {
  private readonly claims = new WeakMap<Transaction, Claim>();
  // An exchange that is dropped without ending must not keep its claim for ever.
  private readonly dropped = new FinalizationRegistry<Claim>((claim) => this.release(claim));
  private held = 0;
  private readonly garbage: GarbageWatch;

  private constructor(
    private readonly limit: number,
    private readonly waiting: WaitingMemory,
  ) {
    this.garbage = new GarbageWatch(limit);
  }

  static of(context: Context): MemoryLedger {
    return context.local(
      'memory ledger',
      () => new MemoryLedger(context.setting(messageMemory), WaitingMemory.of(context)),
    );
  }

  claim(exchange: Exchange, bytes: number): void {
    const claim = this.claims.get(exchange.transaction) ?? this.open(exchange);
    const others = this.held - claim.bytes;
    const taken = others + this.waiting.bytesBeside(exchange);
    const room = bytes < MB ? this.limit * (1 + RESERVE) : this.limit;
    if (taken + bytes > room) throw this.refusal(bytes, taken);
    this.garbage.makeRoom(bytes);
    claim.bytes = Math.max(claim.bytes, bytes);
    this.held = others + claim.bytes;
  }

  notice(bytes: number): void {
    this.garbage.makeRoom(bytes);
  }

  private open(exchange: Exchange): Claim {
    const { transaction } = exchange;
    const claim = { bytes: 0 };
    this.claims.set(transaction, claim);
    this.dropped.register(transaction, claim, claim);
    atOwnEnd(exchange, () => {
      this.claims.delete(transaction);
      this.dropped.unregister(claim);
      this.release(claim);
    });
    return claim;
  }

  private release(claim: Claim): void {
    this.held -= claim.bytes;
    claim.bytes = 0;
  }

  private refusal(bytes: number, others: number): JavaException {
    const need = `The message needs about ${megabytes(bytes)} of memory`;
    const limit = `${messageMemory.key} is ${megabytes(this.limit)}`;
    const message =
      bytes > this.limit
        ? `${need}, and ${limit}. Split it with streaming: true, or raise the limit.`
        : `${need}, others under way hold ${megabytes(others)}, and ${limit}. Send it again later, or raise the limit.`;
    return new JavaException('java.io.IOException', message);
  }
}
