import { type Awaitable, repeat, timeLimit } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { runToCompletion } from '../../core/processor.js';
import type { Branches, Gathering } from './gathering.js';

/** How many ended copies may wait for a slow one before them. */
const LONGEST_BACKLOG = 1000;

interface Plan {
  readonly width: number;
  readonly timeout: number;
  readonly inOrder: boolean;
  readonly route: RouteContext;
}

/** Runs up to `width` copies at once. One loop starts and merges them, so a strategy never runs twice at once. */
export async function runInParallel(
  branches: Branches,
  gathering: Gathering,
  { width, timeout, inOrder, route }: Plan,
): Promise<void> {
  const running = new Set<Promise<void>>();
  const ended = new Map<number, Exchange>();
  const state = { started: 0, merged: 0, exhausted: false, timedOut: false };
  let decisive: number | undefined;
  let wake: (() => void) | undefined;

  function start(copy: Exchange | undefined): true {
    if (copy === undefined) return (state.exhausted = true);
    const index = state.started++;
    const end = (): void => {
      ended.set(index, copy);
      if (gathering.endsRun(copy)) decisive ??= index;
      wake?.();
    };
    const waiting = runToCompletion(copy, branches.run)?.then(() => {
      if (waiting) running.delete(waiting);
      end();
    });
    if (waiting) running.add(waiting);
    else end();
    return true;
  }

  function nextToMerge(): number | undefined {
    if (decisive !== undefined) return decisive;
    if (!inOrder) return ended.keys().next().value;
    if (state.timedOut) return ended.size > 0 ? Math.min(...ended.keys()) : undefined;
    return ended.has(state.merged) ? state.merged : undefined;
  }

  function turn(): Awaitable<boolean> {
    const index = nextToMerge();
    if (index !== undefined) {
      const copy = ended.get(index) as Exchange;
      ended.delete(index);
      state.merged++;
      return gathering.add(copy, index);
    }
    if (state.timedOut || (state.exhausted && running.size === 0)) return false;
    if (state.exhausted || running.size >= width || ended.size >= LONGEST_BACKLOG)
      return new Promise((resolve) => {
        wake = () => {
          resolve(true);
        };
      });
    const copy = branches.next();
    return copy instanceof Promise ? copy.then(start) : start(copy);
  }

  const expire = (): void => {
    state.timedOut = true;
    wake?.();
  };
  const timer = timeLimit(timeout, expire);
  try {
    await repeat(turn);
    if (state.timedOut) {
      const message = `Went on without the replies that took longer than ${timeout} ms.`;
      route.log.write('warn', message, { exchange: gathering.input });
      await gathering.timedOut(state.merged, timeout);
    }
  } finally {
    clearTimeout(timer);
    // Shutdown still waits for the copies that were left behind, and their body stays readable.
    if (running.size > 0)
      void route.runDetached(gathering.input.detach(), async () => {
        await Promise.all(running);
      });
  }
}
