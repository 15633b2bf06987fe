import { Exchange } from '../core/exchange.js';
import type { Log } from '../core/log.js';
import type { Transaction } from '../core/transaction.js';
import { hidesKey } from '../support/logging/masks.js';

const MOST_LEARNT = 100;
const NO_SECRET = /^(true|false|null)$/i;

/**
 * Masks one transaction's text as the log would. It also remembers what stood under a masked name,
 * so that a step which copies such a value elsewhere does not bring it to light.
 */
export class Veil {
  // Bare exchanges carry the rules, so that the history holds on to no live message.
  private readonly rules: Exchange;
  private readonly learnt = new Exchange();

  constructor(
    private readonly log: Log,
    transaction: Transaction,
  ) {
    this.rules = new Exchange(undefined, undefined, transaction);
  }

  mask(text: string): string {
    const masked = this.log.mask(text, this.rules);
    return this.learnt.transaction.secrets ? this.log.mask(masked, this.learnt) : masked;
  }

  hides(name: string): boolean {
    return hidesKey(this.log, name, this.rules);
  }

  learn(secret: string): void {
    if (NO_SECRET.test(secret)) return;
    const { transaction } = this.learnt;
    if ((transaction.secrets?.size ?? 0) < MOST_LEARNT) transaction.addSecret(secret);
  }

  /** Makes a copy of the message as secret as the message was. */
  passOn(heir: Transaction): void {
    const { masks = [], secrets = [], parameterLogs } = this.rules.transaction;
    for (const rules of masks) heir.addMask(rules);
    for (const secret of [...secrets, ...(this.learnt.transaction.secrets ?? [])])
      heir.addSecret(secret);
    heir.parameterLogs = parameterLogs && new Map(parameterLogs);
  }
}
