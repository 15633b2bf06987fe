import type { Awaitable } from '../../core/awaitable.js';

/*
 * async and await for code that must stay synchronous until something waits:
 * write a generator, `yield* awaited(x)` for `await x`, and run it with `stepwise`.
 */

export type Stepwise<T> = Generator<Promise<unknown>, T, unknown>;

export function* awaited<T>(value: Awaitable<T>): Stepwise<T> {
  return value instanceof Promise ? ((yield value) as T) : value;
}

export function stepwise<T>(work: Stepwise<T>): Awaitable<T> {
  const first = work.next();
  return first.done ? first.value : resume(work, first);
}

async function resume<T>(
  work: Stepwise<T>,
  first: IteratorResult<Promise<unknown>, T>,
): Promise<T> {
  let step = first;
  while (!step.done)
    step = await step.value.then(
      (value) => work.next(value),
      (error: unknown) => work.throw(error),
    );
  return step.value;
}
