import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { variableAccess, type VariableAccess } from '../../core/variables.js';
import { hasSimpleFunction, preparedText } from '../../support/expressions/computed-text.js';

/** One header, property or variable. */
export type Slot = VariableAccess;

export type Store = (name: string, route: RouteContext) => Slot;

export const headerStore: Store = (name) => {
  const key = name.toLowerCase();
  return {
    get: (exchange) => exchange.headers.getByKey(key) ?? null,
    set: (exchange, value) => exchange.headers.setByKey(key, name, value ?? null),
    remove: (exchange) => void exchange.headers.delete(name),
  };
};

export const propertyStore: Store = (name) => ({
  get: (exchange) => exchange.properties.getByKey(name) ?? null,
  set(exchange, value) {
    if (value === null || value === undefined) exchange.properties.delete(name);
    else exchange.properties.setByKey(name, name, value);
  },
  remove: (exchange) => void exchange.properties.delete(name),
});

export const variableStore: Store = (name, route) => variableAccess(name, route.application);

export function nameOption(description: string, ...formerly: string[]): z.ZodString {
  return z.string().min(1).meta({ description, formerly });
}

type Action<T> = (exchange: Exchange, value: T) => Awaitable<void>;

/** Prepares an action on a slot, whose name may be computed by Simple functions. */
export function onSlot<T = void>(
  store: Store,
  name: string,
  route: RouteContext,
  actionOn: (slot: Slot) => Action<T>,
  option = 'name',
): Awaitable<Action<T>> {
  if (!hasSimpleFunction(name)) return actionOn(store(name, route));
  const computed = preparedText(route, option, name, (text) => actionOn(store(text, route)));
  return andThen(
    computed,
    (action): Action<T> =>
      (exchange, value) =>
        andThen(action(exchange), (act) => act(exchange, value)),
  );
}
