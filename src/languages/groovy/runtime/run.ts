import type { Exchange } from '../../../core/exchange.js';
import type { ScriptHost } from '../../../support/scripts/host.js';
import { ScriptRefusal } from './values.js';

const TURNS_PER_CLOCK_CHECK = 4096;

/** One run of a script. */
export class Run {
  private turns = 0;
  private deadline = 0;

  constructor(
    readonly host: ScriptHost,
    readonly exchange: Exchange | undefined,
    /** The values of the names that the script does not declare, by slot. */
    readonly bindings: unknown[],
    private readonly timeLimit: number,
  ) {}

  /** Called at each turn of a loop and each call, since an endless script would stall every route. */
  tick(): void {
    if (++this.turns % TURNS_PER_CLOCK_CHECK !== 0) return;
    this.deadline ||= performance.now() + this.timeLimit;
    if (performance.now() > this.deadline)
      throw new ScriptRefusal(
        `The script ran for more than ${this.timeLimit} ms, the limit camelts.limits.scriptTime.`,
      );
  }
}
