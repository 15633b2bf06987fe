import { printValue } from '../../../core/java/print.js';
import { strictlyEqual } from './maps.js';
import { failure, GroovyObject } from './values.js';

/** The items of an IntStream, LongStream or DoubleStream. Other streams have none. */
export type Primitive = 'Int' | 'Long' | 'Double';

/** A java.util.stream.Stream: its items are computed as they are asked for, and only once. */
export class Stream extends GroovyObject implements Iterable<unknown> {
  readonly kind: string;
  readonly javaClassName: string;
  private isUsed = false;

  constructor(
    private readonly items: Iterable<unknown>,
    readonly primitive?: Primitive,
  ) {
    super();
    this.kind = primitive ? 'numberStream' : 'stream';
    this.javaClassName = `java.util.stream.${primitive ?? ''}Stream`;
  }

  use(): Iterable<unknown> {
    if (this.isUsed)
      throw failure('IllegalStateException', 'stream has already been operated upon or closed');
    this.isUsed = true;
    return this.items;
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.use()[Symbol.iterator]();
  }
}

export class Optional extends GroovyObject {
  readonly kind = 'optional';
  readonly javaClassName: string;

  /** Null if it is empty. */
  constructor(
    readonly value: unknown,
    readonly primitive?: Primitive,
  ) {
    super();
    this.javaClassName = `java.util.Optional${primitive ?? ''}`;
  }

  override isTrue(): boolean {
    return this.value !== null;
  }

  equals(other: unknown): boolean {
    return other instanceof Optional && strictlyEqual(other.value, this.value);
  }

  override toString(): string {
    const content = this.value === null ? '.empty' : `[${printValue(this.value)}]`;
    return `Optional${this.primitive ?? ''}${content}`;
  }
}
