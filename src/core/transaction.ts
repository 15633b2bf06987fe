import { randomUUID } from 'node:crypto';

/** What a route's `mask` option adds to the masking rules. */
export interface MaskRules {
  readonly keys?: readonly string[] | undefined;
  readonly payload?: readonly string[] | undefined;
}

/** What an exchange shares with the copies that split, multicast and wire tap make of it. */
export class Transaction {
  /** The rules of every route entered so far. */
  masks: MaskRules[] | undefined = undefined;

  /** Values to hide in whatever this transaction logs. */
  secrets: Set<string> | undefined = undefined;

  private assignedId: string | undefined = undefined;

  get id(): string {
    return (this.assignedId ??= randomUUID());
  }

  addMask(rules: MaskRules): void {
    this.masks ??= [];
    if (!this.masks.includes(rules)) this.masks.push(rules);
  }

  addSecret(value: string): void {
    (this.secrets ??= new Set()).add(value);
  }
}
