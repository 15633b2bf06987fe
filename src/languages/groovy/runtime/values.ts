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
  ) {
    super();
  }

  call(...args: unknown[]): unknown {
    return this.invoke(args);
  }
}

/** Text that is not a String, but serves as one. */
export abstract class TextObject extends GroovyObject {
  constructor(public text: string) {
    super();
  }

  override toString(): string {
    return this.text;
  }
}

export class Character extends TextObject {
  readonly kind = 'character';
  readonly javaClassName = 'java.lang.Character';

  get code(): number {
    return this.text.charCodeAt(0);
  }

  override isTrue(): boolean {
    return this.code !== 0;
  }
}

export class StringBuilder extends TextObject {
  readonly kind = 'builder';
  readonly javaClassName = 'java.lang.StringBuilder';

  override isTrue(): boolean {
    return this.text !== '';
  }
}

const javaArrays = new WeakSet<object>();

/** Marks a list or bytes as a Java array: its size is fixed, and an index past its end fails. */
export function javaArray<T extends object>(items: T): T {
  javaArrays.add(items);
  return items;
}

export const isJavaArray = (value: unknown): boolean => javaArrays.has(value as object);

export function typeNameOf(value: unknown): string {
  if (value instanceof BigInteger) return 'java.math.BigInteger';
  if (value instanceof JavaByte) return 'java.lang.Byte';
  if (value instanceof JavaFloat) return 'java.lang.Float';
  const own =
    value instanceof Map || value instanceof Set
      ? (value as { javaClassName?: string }).javaClassName
      : undefined;
  return own ?? classNameOf(value);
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
