import { randomUUID } from 'node:crypto';

/** What a route's `mask` option adds to the masking rules. */
export interface MaskRules {
  readonly keys?: readonly string[] | undefined;
  readonly payload?: readonly string[] | undefined;
}

/** How far the log may show a declared parameter. */
export type ParameterLog = 'visible' | 'masked' | 'secret';

/** What an exchange shares with the copies that split, multicast and wire tap make of it. */
export class Transaction {
  /** When the first of these exchanges was made. */
  readonly created = Date.now();

  /** The rules of every route entered so far. */
  masks: MaskRules[] | undefined = undefined;

  /** Values to hide in whatever this transaction logs. */
  secrets: Set<string> | undefined = undefined;

  /** The `log` option of each parameter read or derived so far. */
  parameterLogs: Map<string, ParameterLog> | undefined = undefined;

  /** Rises whenever a secret is read, which tells that what is being computed is secret too. */
  secretReads = 0;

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
