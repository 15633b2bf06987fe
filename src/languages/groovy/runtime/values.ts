import { JavaException } from '../../../core/java/exceptions.js';
import { classNameOf } from '../../../core/java/types.js';
import { BigInteger, JavaByte, JavaFloat } from './number-types.js';

/** A value that only scripts make. Its `kind` names its table of methods. */
export abstract class GroovyObject {
  abstract readonly kind: string;
  abstract readonly javaClassName: string;

  /** Groovy's truth. */
  isTrue(): boolean {
    return true;
  }

  toString(): string {
    return this.javaClassName;
  }

  toJSON(): unknown {
    return this.toString();
  }
}

/** A value that compares with others of its class. */
export abstract class Ordered extends GroovyObject {
  abstract compareTo(other: this): number;
}

/** An object with some state, and no behaviour beyond its table of methods. */
export class Instance<State = undefined> extends GroovyObject {
  constructor(
    readonly kind: string,
    readonly javaClassName: string,
    public state: State,
  ) {
    super();
  }

  override toString(): string {
    return typeof this.state === 'string' ? this.state : this.javaClassName;
  }
}

export class Closure extends GroovyObject {
  readonly kind = 'closure';
  readonly javaClassName = 'groovy.lang.Closure';

  constructor(
    readonly arity: number,
    readonly invoke: (args: unknown[]) => unknown,
    /** For loops. A closure of one parameter has a quicker way than `invoke`. */
    readonly apply = (item: unknown): unknown => invoke([item]),
  ) {
    super();
  }

  call(...args: unknown[]): unknown {
    return this.invoke(args);
  }
}

/** Text that is not a String, but serves as one. */
export abstract class TextObject extends GroovyObject {
  abstract readonly text: string;

  override isTrue(): boolean {
    return this.text !== '';
  }

  override toString(): string {
    return this.text;
  }
}

export class GString extends TextObject {
  readonly kind = 'gstring';
  readonly javaClassName = 'org.codehaus.groovy.runtime.GStringImpl';

  /** A part that can change, such as a list, is printed anew each time. */
  constructor(readonly parts: string | readonly (string | GString | (() => string))[]) {
    super();
  }

  get text(): string {
    if (typeof this.parts === 'string') return this.parts;
    let text = '';
    // Each += nests a GString, and a loop may do that more often than the stack is deep.
    const pending = this.parts.toReversed();
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      if (typeof part === 'function') text += part();
      else if (typeof part === 'string') text += part;
      else pending.push(...[part.parts].flat().reverse());
    }
    return text;
  }
}

/** What `encodeBase64()` gives. */
export class Writable extends TextObject {
  readonly kind = 'gstring';
  readonly javaClassName = 'groovy.lang.Writable';

  constructor(readonly text: string) {
    super();
  }
}

export class Character extends TextObject {
  readonly kind = 'character';
  readonly javaClassName = 'java.lang.Character';

  constructor(readonly text: string) {
    super();
  }

  get code(): number {
    return this.text.charCodeAt(0);
  }

  override isTrue(): boolean {
    return this.code !== 0;
  }
}

/** Also a StringBuffer or a StringWriter. */
export class StringBuilder extends TextObject {
  readonly kind = 'builder';

  constructor(
    public text: string,
    readonly javaClassName = 'java.lang.StringBuilder',
  ) {
    super();
  }
}

type Cast = (item: unknown) => unknown;
const javaArrays = new WeakMap<object, Cast | undefined>();

/** Marks a list or bytes as a Java array: its size is fixed, and an index past its end fails. */
export function javaArray<T extends object>(items: T, castItem?: Cast): T {
  javaArrays.set(items, castItem);
  return items;
}

/** The value as this array or list would hold it. */
export const asItemOf = (items: object, value: unknown): unknown =>
  javaArrays.get(items)?.(value) ?? value;

export const isJavaArray = (value: unknown): boolean => javaArrays.has(value as object);

const classNames = new WeakMap<object, string>();

/** Marks a list, set or map as being of another class than its literal would be. */
export function ofClass<T extends object>(className: string, collection: T): T {
  classNames.set(collection, className);
  return collection;
}

export const classMarkOf = (value: unknown): string | undefined => classNames.get(value as object);

/** A constructor that gives back its argument lets a subclass add a private field to any object. */
const Stampable = function (target: object) {
  return target;
} as unknown as new (target: object) => object;

/** Marks the maps of a JsonSlurper, which are too many for a WeakSet. */
export class LazyMap extends Stampable {
  readonly #isLazy = true;

  static is(value: unknown): boolean {
    return typeof value === 'object' && value !== null && #isLazy in value && value.#isLazy;
  }
}

export function typeNameOf(value: unknown): string {
  if (typeof value !== 'object') return classNameOf(value);
  if (value instanceof BigInteger) return 'java.math.BigInteger';
  if (value instanceof JavaByte) return 'java.lang.Byte';
  if (value instanceof JavaFloat) return 'java.lang.Float';
  if (Array.isArray(value) && isJavaArray(value))
    return value.every((item) => typeof item === 'string')
      ? 'java.lang.String[]'
      : 'java.lang.Object[]';
  if (LazyMap.is(value)) return 'org.apache.groovy.json.internal.LazyMap';
  const own =
    value instanceof Map || value instanceof Set
      ? (value as { javaClassName?: string }).javaClassName
      : undefined;
  return classMarkOf(value) ?? own ?? classNameOf(value);
}

export function failure(simpleName: string, message: string): JavaException {
  return new JavaException(
    simpleName.includes('.') ? simpleName : `java.lang.${simpleName}`,
    message,
  );
}

export function missingMethod(name: string, receiver: unknown, args: readonly unknown[]): Error {
  if (receiver === null)
    return failure('NullPointerException', `Cannot invoke method ${name}() on null object`);
  const signature = `${name} for class: ${typeNameOf(receiver)} is applicable for argument types: (${args.map(typeNameOf).join(', ')})`;
  return failure('groovy.lang.MissingMethodException', `No signature of method: ${signature}`);
}

/** Ends a script where Groovy's answer cannot be matched. A script's own `catch` does not hide it. */
export class ScriptRefusal extends JavaException {
  constructor(message: string) {
    super('java.lang.UnsupportedOperationException', message);
  }
}
