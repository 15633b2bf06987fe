import { toText } from '../../core/convert.js';
import { isMap, mapGet, mapHas } from '../../core/java/maps.js';
import { getterReader, methodFinder } from '../../core/java/methods.js';
import { classNameOf } from '../../core/java/types.js';
import { JsonNode } from '../../support/documents/json-node.js';
import { type Evaluate, itemAt, type Names, velocityFailure } from './values.js';

/** One link of a reference, such as `.name`, `.size()` or `[0]`. Its owner is never null. */
export interface Member {
  readonly read: (owner: unknown, names: Names) => unknown;
  /** For one that `#set` can assign to. */
  readonly key?: Evaluate;
}

const GIVES_NOTHING = /^(clear|putAll|sort|set[A-Z]\w*)$/;

export function property(name: string): Member {
  const getter = getterReader(name);
  const find = methodFinder(name === 'size' || name === 'length' ? name : '');
  return {
    key: () => name,
    read(owner) {
      if (owner instanceof JsonNode) return owner.get(name);
      if (isMap(owner) && mapHas(owner, name)) return mapGet(owner, name);
      return getter(owner) ?? find(owner)?.(owner, []) ?? null;
    },
  };
}

export function index(key: Evaluate): Member {
  return {
    key,
    read: (owner, names) =>
      owner instanceof JsonNode ? owner.get(key(names)) : itemAt(owner, key(names)),
  };
}

/** Velocity would print a call that it cannot make. Here it fails, since Java may well have the method. */
export function method(name: string, args: readonly Evaluate[], place: () => string): Member {
  const find = methodFinder(name);
  const isVoid = GIVES_NOTHING.test(name) || (name === 'add' && args.length === 2);
  return {
    read(owner, names) {
      const call = find(owner);
      if (!call)
        throw velocityFailure(`${place()}: ${classNameOf(owner)} has no method ${name}() here`);
      const result = call(
        owner,
        args.map((arg) => arg(names)),
      );

      return result ?? (isVoid ? '' : null);
    },
  };
}

export function follow(name: string, members: readonly Member[]): Evaluate {
  return (names) => {
    let value = names.get(name) ?? null;
    for (const member of members) if (value !== null) value = member.read(value, names) ?? null;
    return value;
  };
}

export const printed = (value: unknown): string => toText(value) ?? '';
