import { isUtf8 } from 'node:buffer';
import {
  converterTo,
  declaredCharsetOf,
  isBinary,
  toBytes,
  toDocumentText,
  toText,
} from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { parseJson } from '../../core/java/json.js';
import { isPlainMap } from '../../core/java/maps.js';
import { JavaDouble } from '../../core/java/numbers.js';
import type { NamedValues } from '../../core/named-values.js';

interface ValueMethods extends Iterable<[string, unknown]> {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  has(name: string): boolean;
  delete(name: string): boolean;
}

/** Headers, properties or variables: `headers.orderId`, or `headers.get('orderId')`. Changes count. */
export type Values = ValueMethods & Record<string, unknown>;

const VALUE_METHODS = new Set<string | symbol>(['get', 'set', 'has', 'delete', Symbol.iterator]);

const VALUES: ProxyHandler<NamedValues> = {
  get(values, key) {
    if (VALUE_METHODS.has(key)) return (Reflect.get(values, key) as () => unknown).bind(values);
    return typeof key === 'string' ? withBareNumbers(values.get(key)) : undefined;
  },
  set(values, key, value) {
    values.set(String(key), value);
    return true;
  },
  deleteProperty(values, key) {
    values.delete(String(key));
    return true;
  },
  has: (values, key) => values.has(String(key)),
  ownKeys: (values) => values.keys(),
  getOwnPropertyDescriptor: (values, key) =>
    values.has(String(key))
      ? { value: values.get(String(key)), enumerable: true, writable: true, configurable: true }
      : undefined,
  // So that it counts as a plain map if it is handed back as a body.
  getPrototypeOf: () => Object.prototype,
};

export function viewOfValues(values: NamedValues): Values {
  return new Proxy(values, VALUES) as unknown as Values;
}

// Each is walked once, or a strategy that appends to a list would take quadratic time.
const walked = new WeakSet<object>();

/** Turns each `10.0` into a JavaScript number. In place, so that what the user's code changes counts. */
export function withBareNumbers(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof JavaDouble) return value.value;
  if (walked.has(value) || !(Array.isArray(value) || isPlainMap(value))) return value;
  walked.add(value);
  const reached = new Set<unknown>([value]);
  for (const holder of reached) {
    if (!Array.isArray(holder) && !isPlainMap(holder)) continue;
    for (const [key, item] of Object.entries<unknown>(holder)) {
      if (item instanceof JavaDouble) Reflect.set(holder, key, item.value);
      else if (typeof item === 'object' && item !== null && !walked.has(item)) reached.add(item);
    }
  }
  return value;
}

/** A body where no type is asked for: bytes that are text come as a string, and others as a Buffer. */
export function naturalBody(body: unknown, exchange?: Exchange): unknown {
  if (!isBinary(body)) return withBareNumbers(body);
  const bytes = toBytes(body) as Buffer;
  return declaredCharsetOf(exchange) !== undefined || isUtf8(bytes)
    ? toText(body, exchange)
    : bytes;
}

export function jsonOf(body: unknown, exchange?: Exchange): unknown {
  const isText = typeof body === 'string' || isBinary(body);
  return withBareNumbers(isText ? parseJson(toDocumentText(body, exchange) ?? '') : body);
}

/** `String`, `Number`, `Boolean` or `Buffer`, or the name of a Java type. */
type TypeName = string | { readonly name: string };

function converted(value: unknown, type: TypeName, exchange: Exchange): unknown {
  const name = typeof type === 'string' ? type : type.name;
  const convert = converterTo(name === 'Buffer' ? 'byte[]' : name);
  if (convert) return withBareNumbers(convert(value, exchange));
  throw new JavaException(
    'org.apache.camel.NoTypeConversionAvailableException',
    `Cannot convert to ${name}`,
  );
}

/** A message as the user's own code sees it. It also has the getters and setters of Camel's Exchange and Message. */
export class UserExchange {
  readonly #exchange: Exchange;

  constructor(exchange: Exchange) {
    this.#exchange = exchange;
  }

  /** @internal */
  static inner(view: UserExchange): Exchange {
    return view.#exchange;
  }

  get id(): string {
    return this.#exchange.id;
  }

  get routeId(): string | undefined {
    return this.#exchange.route?.id;
  }

  /** Text, a Buffer, or data such as a parsed JSON document. */
  get body(): unknown {
    return naturalBody(this.#exchange.body, this.#exchange);
  }

  set body(body: unknown) {
    this.#exchange.body = body ?? null;
  }

  /** Their names ignore letter case. */
  get headers(): Values {
    return viewOfValues(this.#exchange.headers);
  }

  get properties(): Values {
    return viewOfValues(this.#exchange.properties);
  }

  get variables(): Values {
    return viewOfValues(this.#exchange.variables);
  }

  /** The failure that ended it, or the one that is being handled. */
  get exception(): Error | undefined {
    const caught = this.#exchange.properties.get('CamelExceptionCaught');
    return this.#exchange.exception ?? (caught instanceof Error ? caught : undefined);
  }

  /** The body as text; empty if there is none. */
  text(): string {
    return toText(this.#exchange.body, this.#exchange) ?? '';
  }

  bytes(): Buffer {
    return toBytes(this.#exchange.body, this.#exchange) ?? Buffer.alloc(0);
  }

  /** The body parsed as JSON, unless it is data already. */
  json(): unknown {
    return jsonOf(this.#exchange.body, this.#exchange);
  }

  /** No further step runs. */
  stop(): void {
    this.#exchange.stopped = true;
  }

  getIn(): this {
    return this;
  }

  getMessage(): this {
    return this;
  }

  getExchangeId(): string {
    return this.id;
  }

  getException(): Error | null {
    return this.exception ?? null;
  }

  getBody(type?: TypeName): unknown {
    return type === undefined ? this.body : converted(this.#exchange.body, type, this.#exchange);
  }

  setBody(body: unknown): void {
    this.body = body;
  }

  getHeaders(): Values {
    return this.headers;
  }

  /** The second argument is a type such as `Number`, or else the value for an absent header. */
  getHeader(name: string, typeOrDefault?: unknown): unknown {
    return this.#read(this.#exchange.headers, name, typeOrDefault);
  }

  setHeader(name: string, value: unknown): void {
    this.#exchange.headers.set(name, value);
  }

  removeHeader(name: string): void {
    this.#exchange.headers.delete(name);
  }

  getProperty(name: string, typeOrDefault?: unknown): unknown {
    return this.#read(this.#exchange.properties, name, typeOrDefault);
  }

  setProperty(name: string, value: unknown): void {
    this.#exchange.properties.set(name, value);
  }

  removeProperty(name: string): void {
    this.#exchange.properties.delete(name);
  }

  getVariable(name: string, typeOrDefault?: unknown): unknown {
    return this.#read(this.#exchange.variables, name, typeOrDefault);
  }

  setVariable(name: string, value: unknown): void {
    this.#exchange.variables.set(name, value);
  }

  #read(values: NamedValues, name: string, typeOrDefault: unknown): unknown {
    const value = values.get(name) ?? null;
    if (typeof typeOrDefault === 'function') return converted(value, typeOrDefault, this.#exchange);
    return withBareNumbers(value) ?? typeOrDefault ?? null;
  }
}
