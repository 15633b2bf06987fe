import timers, { type Clock } from '@sinonjs/fake-timers';
import { RealWork } from './real-work.js';

const realTimeout = setTimeout;
const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
const realPause = (): Promise<void> => new Promise((resolve) => realTimeout(resolve, 1));

const DAY_MS = 86_400_000;
/** One long delay is not endless, and neither are many short ones. */
const ENDLESS_JUMPS = 10_000;
const LONG_DELAY_MS = 600_000;
const MOST_LONG_DELAYS = 100;
/** For work that cannot be seen, such as the hashing of a password on another thread. */
const BENEFIT_OF_DOUBT_MS = 1000;

/** Why a wait did not end. */
export type Stall = 'nothing is left' | 'endless' | 'out of time';

/**
 * Time stands still while the routes work, and jumps to the next timer when they only wait.
 * While a real connection is open it keeps pace with real time, since the other side does.
 */
export class VirtualClock {
  private readonly work = new RealWork();
  private readonly clock: Clock;

  constructor(
    now: number,
    /** By `performance.now`, which stays real. */
    public deadline: number,
  ) {
    this.clock = timers.install({
      now,
      toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'],
      shouldClearNativeTimers: true,
    });
  }

  /** Runs until something holds that must come to hold. Gives the reason if it does not. */
  async until(isDone: () => boolean): Promise<Stall | undefined> {
    const began = this.clock.now;
    const longDelays = new Set<unknown>();
    let jumps = 0;
    let doubtSince: number | undefined;
    while (await this.settle()) {
      if (isDone()) return undefined;
      const isLong = jumps > ENDLESS_JUMPS && this.clock.now - began > DAY_MS;
      const isEndless = isLong && !this.hasLongDelay(longDelays);
      if (this.work.isConnected) await this.keepPace();
      else if (!isEndless && this.clock.countTimers() > 0) {
        jumps++;
        doubtSince = undefined;
        this.clock.next();
      } else if (performance.now() - (doubtSince ??= performance.now()) < BENEFIT_OF_DOUBT_MS)
        await realPause();
      else return isEndless ? 'endless' : 'nothing is left';
    }
    return 'out of time';
  }

  /** Lets this much time pass, or less if `isDone` comes to hold. */
  async pass(milliseconds: number, isDone = (): boolean => false): Promise<Stall | undefined> {
    let isOver = false;
    const timer = setTimeout(() => (isOver = true), milliseconds);
    const end = this.clock.now + milliseconds;
    const stall = await this.until(() => {
      // Timers that are due at the last moment still count.
      if (isOver && this.isDueBy(end)) return false;
      return isOver || isDone();
    });
    clearTimeout(timer);
    return stall;
  }

  close(): void {
    this.clock.uninstall();
    this.work.close();
  }

  /** Whether a message may be sitting out a delay, of which there have not been too many. */
  private hasLongDelay(seen: Set<unknown>): boolean {
    const pending = [...(this.clock.timers?.values() ?? [])].filter(
      ({ interval, delay = 0 }) => interval === undefined && delay >= LONG_DELAY_MS,
    );
    for (const { id } of pending) seen.add(id);
    return pending.length > 0 && seen.size <= MOST_LONG_DELAYS;
  }

  private isDueBy(time: number): boolean {
    return [...(this.clock.timers?.values() ?? [])].some(({ callAt = Infinity }) => callAt <= time);
  }

  /** False at the deadline. */
  private async settle(): Promise<boolean> {
    for (let turns = 1; performance.now() < this.deadline; turns++) {
      await nextTurn();
      if (!this.work.isPending) return true;
      // Spinning would take a processor from the very work that is awaited.
      if (turns % 64 === 0) await realPause();
    }
    return false;
  }

  private async keepPace(): Promise<void> {
    const before = performance.now();
    await realPause();
    this.clock.tick(Math.round(performance.now() - before));
  }
}
