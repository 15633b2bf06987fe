import type { Exchange } from '../../../core/exchange.js';
import { type ScriptHost, writeLog } from '../../../support/scripts/host.js';
import { Changes } from './changes.js';
import { ScriptRefusal } from './values.js';

const TURNS_PER_CLOCK_CHECK = 4096;

/** What all runs of one script share. */
export interface Program {
  readonly host: ScriptHost;
  readonly timeLimit: number;
  /** The warnings that it has logged. */
  readonly warned: Set<string>;
}

/** One run of a script. */
export class Run {
  /** Scripts never wait, so one runs at a time. */
  static current: Run | undefined = undefined;

  /** Made once the run has something to put in it. */
  private ownChanges: Changes | undefined = undefined;
  private turns = 0;
  private deadline = 0;

  constructor(
    private readonly program: Program,
    readonly exchange: Exchange | undefined,
    /** The values of the names that the script does not declare, by slot. */
    readonly bindings: unknown[],
  ) {}

  get host(): ScriptHost {
    return this.program.host;
  }

  get changes(): Changes | undefined {
    return this.ownChanges;
  }

  trackChanges(): Changes {
    return (this.ownChanges ??= new Changes());
  }

  /** Called at each turn of a loop and each call, since an endless script would stall every route. */
  tick(): void {
    if (++this.turns % TURNS_PER_CLOCK_CHECK !== 0) return;
    const { timeLimit } = this.program;
    this.deadline ||= performance.now() + timeLimit;
    if (performance.now() > this.deadline)
      throw new ScriptRefusal(
        `The script ran for more than ${timeLimit} ms, the limit camelts.limits.scriptTime.`,
      );
  }

  /** `detail` is that of the first occasion, and may differ from one to the next. */
  warnOnce(message: string, detail?: string): void {
    const { warned } = this.program;
    if (!warned.has(message))
      writeLog(this, 'warn', detail ? `${message} (${detail})` : message, []);
    warned.add(message);
  }
}

/** Logs, once for each script, that it goes on where Groovy would answer otherwise or fail. */
export const differs = (message: string, detail?: string): void =>
  Run.current?.warnOnce(message, detail);

/** Likewise, for what works only here. */
export const failsInGroovy = (what: string): void =>
  differs(`In Groovy, ${what} fails. It works only here.`);
