import { Exchange } from '../../core/exchange.js';
import { isPlainMap } from '../../core/java/maps.js';
import { NamedValues } from '../../core/named-values.js';
import { StreamBody } from '../../core/stream-body.js';
import { naturalBody, UserExchange, viewOfValues, withBareNumbers } from './user-exchange.js';

/*
 * The one door to the user's code. Steps, strategies and scripts call a bean with the values that
 * they have; the bean gets JavaScript's own values, and the user's view of an exchange.
 */

type Callable = (...values: unknown[]) => unknown;

const originals = new WeakMap<object, object>();

function toUser(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Exchange) return new UserExchange(value);
  if (value instanceof NamedValues) return viewOfValues(value);
  if (value instanceof StreamBody) return naturalBody(value);
  return originals.get(value) ?? withBareNumbers(value);
}

function fromUser(result: unknown): unknown {
  if (typeof result !== 'object' || result === null) return result;
  if (result instanceof UserExchange) return UserExchange.inner(result);
  // The engine waits only for real promises.
  const isThenable = typeof (result as { then?: unknown }).then === 'function';
  return isThenable ? Promise.resolve(result).then(fromUser) : result;
}

function guardFunction(callable: Callable, self: unknown): Callable {
  const guarded: Callable = (...values) => fromUser(callable.apply(self, values.map(toUser)));
  originals.set(guarded, callable);
  return Object.defineProperty(guarded, 'length', { value: callable.length });
}

function holdsCode(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  if (isPlainMap(value)) return Object.values(value).some((item) => typeof item === 'function');
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** A user's object or function as the engine may call it. Plain data and errors stay as they are. */
export function behindBoundary(value: unknown): unknown {
  if (typeof value === 'function') return guardFunction(value as Callable, undefined);
  if (!holdsCode(value)) return value;
  const guarded = new WeakMap<Callable, Callable>();
  // An empty target, since a proxy may not stand in for the members of a frozen object.
  const proxy = new Proxy(
    {},
    {
      get(_, key) {
        const self: object = key in value || isPlainMap(value) ? value : value.constructor;
        const member: unknown = Reflect.get(self, key);
        const isOwnCode = key !== 'constructor' && member !== Reflect.get(Object.prototype, key);
        if (self !== value && !isStatic(self, key)) return undefined;
        if (typeof member !== 'function' || !isOwnCode) return member;
        let known = guarded.get(member as Callable);
        if (!known)
          guarded.set(member as Callable, (known = guardFunction(member as Callable, self)));
        return known;
      },
      set: (_, key, item) => Reflect.set(value, key, item),
      has: (_, key) => key in value,
      ownKeys: () => Reflect.ownKeys(value),
      getPrototypeOf: () => Reflect.getPrototypeOf(value),
      getOwnPropertyDescriptor(_, key) {
        const descriptor = Reflect.getOwnPropertyDescriptor(value, key);
        return descriptor && { ...descriptor, configurable: true };
      },
    },
  );
  originals.set(proxy, value);
  return proxy;
}

/** As in Java, a static member can be reached through an instance. */
function isStatic(type: object, key: string | symbol): boolean {
  return !(key in Function.prototype) && key !== 'prototype' && key in type;
}

/** The user's own object, for handing one bean to another. */
export function withoutBoundary(value: unknown): unknown {
  return originals.get(value as object) ?? value;
}
