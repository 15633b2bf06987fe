export type BreakerState = 'CLOSED' | 'OPEN' | 'HALF_OPEN';

export interface BreakerRules {
  /** The latest calls that count: a number of them, or of seconds. */
  readonly windowSize: number;
  readonly isTimeBased: boolean;
  readonly minimumCalls: number;
  /** Percentages, at or above which it opens. */
  readonly failureRate: number;
  readonly slowRate: number;
  readonly slowAfter: number;
  readonly openFor: number;
  readonly trialCalls: number;
  /** One failed trial opens it again, rather than their rate. */
  readonly trialsMustAllPass: boolean;
  /** 0: no limit. */
  readonly halfOpenFor: number;
}

export type CallResult = 'success' | 'failure' | 'ignored';

interface Tally {
  calls: number;
  failures: number;
  slow: number;
}

const emptyTally = (): Tally => ({ calls: 0, failures: 0, slow: 0 });

/** Decides which calls to let through. It keeps no timer: a state ends when a call finds it over. */
export class Breaker {
  private current: BreakerState = 'CLOSED';
  private since = 0;
  private trialsLeft = 0;
  /** Counts state changes, so that a call which outlasts one does not count in the next. */
  private generation = 0;
  private callCount = 0;
  /** By call number or by second, oldest first. */
  private readonly window = new Map<number, Tally>();
  private total = emptyTally();

  constructor(
    private readonly rules: BreakerRules,
    private readonly onChange: (state: BreakerState) => void,
  ) {}

  get state(): BreakerState {
    return this.current;
  }

  /** The way to report how the call went, or undefined if it is refused. */
  permit(): ((result: CallResult) => void) | undefined {
    const { openFor, halfOpenFor } = this.rules;
    const began = Date.now();
    if (this.current === 'HALF_OPEN' && halfOpenFor > 0 && began >= this.since + halfOpenFor)
      this.change('OPEN', this.since + halfOpenFor);
    if (this.current === 'OPEN' && began >= this.since + openFor) this.change('HALF_OPEN', began);
    if (this.current === 'OPEN' || (this.current === 'HALF_OPEN' && this.trialsLeft === 0))
      return undefined;
    if (this.current === 'HALF_OPEN') this.trialsLeft--;
    const { generation } = this;
    return (result) => {
      if (generation !== this.generation) return;
      if (result === 'ignored') this.trialsLeft++;
      else this.record(result === 'failure', began);
    };
  }

  private record(failed: boolean, began: number): void {
    const { rules } = this;
    const now = Date.now();
    const call = {
      calls: 1,
      failures: Number(failed),
      slow: Number(now - began > rules.slowAfter),
    };
    add(this.total, call, 1);
    if (this.current === 'HALF_OPEN') {
      if (failed && rules.trialsMustAllPass) this.change('OPEN', now);
      else if (this.total.calls >= rules.trialCalls)
        this.change(this.isOverThreshold() ? 'OPEN' : 'CLOSED', now);
      return;
    }
    this.slide(rules.isTimeBased ? Math.floor(now / 1000) : this.callCount++, call);
    const enough = Math.min(rules.minimumCalls, rules.isTimeBased ? Infinity : rules.windowSize);
    if (this.total.calls >= enough && this.isOverThreshold()) this.change('OPEN', now);
  }

  private slide(slot: number, call: Tally): void {
    const tally = this.window.get(slot);
    if (tally) add(tally, call, 1);
    else this.window.set(slot, call);
    for (const [oldest, dropped] of this.window) {
      if (oldest > slot - this.rules.windowSize) break;
      add(this.total, dropped, -1);
      this.window.delete(oldest);
    }
  }

  private isOverThreshold(): boolean {
    const { calls, failures, slow } = this.total;
    return (
      failures * 100 >= this.rules.failureRate * calls || slow * 100 >= this.rules.slowRate * calls
    );
  }

  private change(state: BreakerState, at: number): void {
    this.current = state;
    this.since = at;
    this.trialsLeft = this.rules.trialCalls;
    this.generation++;
    this.window.clear();
    this.total = emptyTally();
    this.onChange(state);
  }
}

function add(to: Tally, { calls, failures, slow }: Tally, sign: 1 | -1): void {
  to.calls += sign * calls;
  to.failures += sign * failures;
  to.slow += sign * slow;
}
