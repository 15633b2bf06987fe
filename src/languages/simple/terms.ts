import { andThen, type Awaitable, ensure, repeat } from '../../core/awaitable.js';
import { isTruthy, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { Expression, Predicate } from '../../core/processor.js';

/* The closures that expressions are put together from. Each waits only if a part of it does. */

const constants = new WeakMap<Expression, { readonly value: unknown }>();

export function constant<T>(value: T): Expression<T> {
  const term = (): T => value;
  constants.set(term, { value });
  return term;
}

/** The value of a term, if it is known at load. */
export function known<T>(term: Expression<T>): { readonly value: T } | undefined {
  return constants.get(term) as { readonly value: T } | undefined;
}

export const body: Expression = (exchange) => exchange.body;

export function map<A, R>(
  term: Expression<A>,
  use: (value: A, exchange: Exchange) => Awaitable<R>,
): Expression<R> {
  const resume = (waiting: Promise<A>, exchange: Exchange): Promise<R> =>
    waiting.then((value) => use(value, exchange));
  return (exchange) => {
    const value = term(exchange);
    return value instanceof Promise ? resume(value, exchange) : use(value, exchange);
  };
}

/** As `map`, but at load if the value is known then. `use` must be pure. */
export function fold<A, R>(term: Expression<A>, use: (value: A) => R): Expression<R> {
  const fixed = known(term);
  return fixed ? constant(use(fixed.value)) : map(term, use);
}

/** Evaluates terms in order, and hands their values on. */
export function combine<const T extends readonly unknown[], R>(
  terms: { readonly [K in keyof T]: Expression<T[K]> },
  use: (values: T, exchange: Exchange) => Awaitable<R>,
): Expression<R> {
  const all = terms as readonly Expression[];
  function from(exchange: Exchange, values: unknown[]): Awaitable<R> {
    while (values.length < all.length) {
      const value = (all[values.length] as Expression)(exchange);
      if (value instanceof Promise) return resume(value, exchange, values);
      values.push(value);
    }
    return use(values as unknown as T, exchange);
  }
  function resume(waiting: Promise<unknown>, exchange: Exchange, values: unknown[]): Promise<R> {
    return waiting.then((value) => from(exchange, [...values, value]));
  }
  return (exchange) => from(exchange, []);
}

/** The value as text, where null stays null. */
export function asText(term: Expression): Expression<string | null> {
  const fixed = known(term);
  return fixed ? constant(toText(fixed.value)) : map(term, toText);
}

export function asPredicate(term: Expression): Predicate {
  return map(term, (value) => isTruthy(value));
}

export function choose(test: Predicate, ifTrue: Expression, ifFalse: Expression): Expression {
  return map(test, (holds, exchange) => (holds ? ifTrue(exchange) : ifFalse(exchange)));
}

/** Joins the values as text, in which null is empty. */
export function concatenate(parts: readonly Expression[]): Expression<string> {
  const texts = parts.map((part) => known(part)?.value as string | undefined);
  if (texts.every((text) => typeof text === 'string')) return constant(texts.join(''));
  function from(exchange: Exchange, first: number, before: string): Awaitable<string> {
    let text = before;
    for (let index = first; index < parts.length; index++) {
      const value = texts[index] ?? (parts[index] as Expression)(exchange);
      if (typeof value === 'string') text += value;
      else if (value instanceof Promise) return resume(value, exchange, index + 1, text);
      else text += toText(value, exchange) ?? '';
    }
    return text;
  }
  function resume(
    waiting: Promise<unknown>,
    exchange: Exchange,
    next: number,
    text: string,
  ): Promise<string> {
    return waiting.then((value) => from(exchange, next, text + (toText(value, exchange) ?? '')));
  }
  return (exchange) => from(exchange, 0, '');
}

export type Link<T = unknown> = (value: T, exchange: Exchange) => Awaitable<T>;

/** Passes a value through links in turn. A loop, so that a long run needs no deep stack. */
export function pipe<T>(first: Expression<T>, links: readonly Link<T>[]): Expression<T> {
  const [only] = links;
  if (!only) return first;
  if (links.length === 1) return map(first, only);
  function from(start: T, exchange: Exchange, next = 0): Awaitable<T> {
    let value = start;
    for (let index = next; index < links.length; index++) {
      const result = (links[index] as Link<T>)(value, exchange);
      if (result instanceof Promise) return resume(result, exchange, index + 1);
      value = result;
    }
    return value;
  }
  function resume(waiting: Promise<T>, exchange: Exchange, next: number): Promise<T> {
    return waiting.then((value) => from(value, exchange, next));
  }
  return map(first, from);
}

/** Evaluates a term with another body, and puts the real one back. */
export function withBody<T>(exchange: Exchange, value: unknown, term: Expression<T>): Awaitable<T> {
  const original = exchange.body;
  exchange.body = value ?? null;
  return ensure(
    () => term(exchange),
    () => {
      exchange.body = original;
    },
  );
}

/** The value of a term for each item, which stands in as the body. */
export function forEachAsBody<T>(
  exchange: Exchange,
  items: readonly unknown[],
  term: Expression<T>,
): Awaitable<T[]> {
  const results: T[] = [];
  const keep = (result: T): boolean => results.push(result) > 0;
  const turn = (): Awaitable<boolean> =>
    results.length < items.length && andThen(withBody(exchange, items[results.length], term), keep);
  return andThen(repeat(turn), () => results);
}
