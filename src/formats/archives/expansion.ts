import { JavaException } from '../../core/java/exceptions.js';
import { archiveEntries } from '../limits.js';

export interface ExpansionLimits {
  readonly bytes: number;
  /** The setting or option that raises `bytes`. */
  readonly raisedBy: string;
  readonly entries: number;
}

/** Counts what one message expands to, and refuses it as soon as it is past a limit. */
export class Expansion {
  private bytes = 0;
  private entries = 0;

  constructor(private readonly limits: ExpansionLimits) {}

  addBytes(count: number): void {
    this.bytes += count;
    if (this.bytes <= this.limits.bytes) return;
    throw new JavaException(
      'java.io.IOException',
      `The message expands to more than ${this.limits.bytes} bytes. If that is right, raise ${this.limits.raisedBy}.`,
    );
  }

  addEntry(): void {
    if (++this.entries <= this.limits.entries) return;
    throw new JavaException(
      'java.io.IOException',
      `The archive has more than ${this.limits.entries} entries. If that is right, raise ${archiveEntries.key}.`,
    );
  }
}
