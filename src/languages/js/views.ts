import { Exchange } from '../../core/exchange.js';
import { boundedCache } from '../../core/java/bounded-cache.js';
import {
  isMap,
  isPlainMap,
  type JavaMap,
  mapGet,
  mapHas,
  mapKeys,
  mapPut,
  mapRemove,
} from '../../core/java/maps.js';
import {
  getterReader,
  MessageView,
  methodCaller,
  methodFinder,
  type PropertyReader,
} from '../../core/java/methods.js';
import { isNumber } from '../../core/java/numbers.js';
import { printValue } from '../../core/java/print.js';
import { isBinary, toText } from '../../core/java/text.js';
import { JavaClass } from '../../core/java/types.js';
import { variableAccess } from '../../core/variables.js';
import { capitalized } from '../../core/words.js';
import type { ScriptHost } from '../../support/scripts/host.js';

const originals = new WeakMap<object, unknown>();

/** What a script gives or stores, without views. What it left alone keeps its exact digits and key order. */
export function unwrap(value: unknown, visited?: Set<object>): unknown {
  if (typeof value !== 'object' || value === null) return value ?? null;
  const original = originals.get(value);
  if (original !== undefined) return original;
  if (
    (!Array.isArray(value) && !isPlainMap(value)) ||
    visited?.has(value) ||
    Object.isFrozen(value)
  )
    return value;
  const seen = (visited ?? new Set<object>()).add(value);
  for (const [key, item] of Object.entries<unknown>(value)) {
    const plain = typeof item === 'object' ? unwrap(item, seen) : item;
    if (plain !== item) mapPut(value as JavaMap, key, plain);
  }
  return value;
}

const getBody = methodCaller('getBody');
const readers = boundedCache<PropertyReader>();

const TYPES = new Map<unknown, string>([
  [String, 'String'],
  [Number, 'Number'],
  [Boolean, 'Boolean'],
  [Buffer, 'byte[]'],
  [Date, 'Date'],
]);
const toArgument = (value: unknown): unknown =>
  TYPES.has(value) ? new JavaClass(TYPES.get(value) as string) : unwrap(value);

/** Shows a route's values to one script as ordinary JavaScript, and writes its changes through. */
export class Views {
  private readonly made = new WeakMap<object, object>();
  private readonly finders: ReadonlyMap<string | symbol, ReturnType<typeof methodFinder>>;

  /** Java's methods are offered only under the names that the script calls, so `order.size` stays a key. */
  constructor(
    private readonly host: ScriptHost,
    methods: Iterable<string>,
    readonly context: object,
  ) {
    this.finders = new Map(Array.from(methods, (name) => [name, methodFinder(name)]));
  }

  of(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (isNumber(value)) return Number(value);
    const known = this.made.get(value);
    if (known) return known;
    const view = this.create(value);
    if (!view) return value;
    this.made.set(value, view);
    originals.set(view, value);
    return view;
  }

  /** Bytes show as text, since a route cannot tell how its body arrived. */
  bodyOf(exchange: Exchange): unknown {
    return isBinary(exchange.body)
      ? toText(exchange.body, exchange)
      : this.of(exchange.body ?? null);
  }

  private create(value: object): object | undefined {
    if (Array.isArray(value)) return this.listView(value);
    if (isMap(value)) return this.mapView(value);
    return value instanceof Exchange || value instanceof MessageView
      ? this.camelView(value)
      : undefined;
  }

  private method(receiver: unknown, name: string | symbol): unknown {
    const method = this.finders.get(name)?.(receiver);
    return (
      method && ((...args: unknown[]) => this.of(method(receiver, args.map(toArgument)) ?? null))
    );
  }

  private listView(list: unknown[]): object {
    return new Proxy(list, {
      get: (_, key) => (key in list ? this.of(Reflect.get(list, key)) : this.method(list, key)),
      set: (_, key, value) => Reflect.set(list, key, unwrap(value)),
    });
  }

  private mapView(map: JavaMap): object {
    const has = (key: string | symbol): boolean => typeof key === 'string' && mapHas(map, key);
    return new Proxy(
      {},
      {
        get: (blank, key): unknown => {
          if (has(key)) return this.of(mapGet(map, key));
          if (key === Symbol.toPrimitive) return () => printValue(map);
          return (
            this.method(map, key) ?? (this.finders.has(key) ? Reflect.get(blank, key) : undefined)
          );
        },
        set: (_, key, value) => (mapPut(map, key, unwrap(value)), true),
        has: (_, key) => has(key),
        deleteProperty: (_, key) => (mapRemove(map, key), true),
        ownKeys: () => mapKeys(map).map(printValue),
        getOwnPropertyDescriptor: (_, key) =>
          has(key)
            ? {
                value: this.of(mapGet(map, key)),
                enumerable: true,
                writable: true,
                configurable: true,
              }
            : undefined,
      },
    );
  }

  /** What the shared methods cannot do alone, since it needs the application or differs in JavaScript. */
  private special(exchange: Exchange, key: string): unknown {
    const variable = (name: string): ReturnType<typeof variableAccess> =>
      variableAccess(name, this.host.application);
    switch (key) {
      case 'body':
        return this.bodyOf(exchange);
      case 'getBody':
        return (type?: unknown) => {
          if (type === undefined) return this.bodyOf(exchange);
          return this.of(getBody(new MessageView(exchange), [toArgument(type)]));
        };
      case 'headers':
        return this.of(exchange.headers);
      case 'context':
        return this.context;
      case 'getContext':
        return () => this.context;
      case 'getVariable':
        return (name: string, fallback: unknown = null) =>
          this.of(variable(name).get(exchange)) ?? (TYPES.has(fallback) ? null : fallback);
      case 'setVariable':
        return (name: string, value: unknown) => variable(name).set(exchange, unwrap(value));
      case 'removeVariable':
        return (name: string) => variable(name).remove(exchange);
      default:
        return undefined;
    }
  }

  private camelView(target: Exchange | MessageView): object {
    const exchange = target instanceof Exchange ? target : target.exchange;
    return new Proxy(
      {},
      {
        get: (_, key): unknown => {
          if (typeof key !== 'string')
            return key === Symbol.toPrimitive ? () => printValue(target) : undefined;
          const special = this.special(exchange, key);
          return special !== undefined
            ? special
            : (this.method(target, key) ?? this.of(readers(key, () => getterReader(key))(target)));
        },
        set(_, key: string, value) {
          const receiver = key === 'body' ? new MessageView(exchange) : target;
          const setter = methodFinder(`set${capitalized(key)}`)(receiver);
          if (!setter)
            throw new TypeError(
              `The ${target === exchange ? 'exchange' : 'message'} has no ${key} to set.`,
            );
          setter(receiver, [unwrap(value)]);
          return true;
        },
      },
    );
  }
}
