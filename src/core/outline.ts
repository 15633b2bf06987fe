import type { Position } from './source.js';

/* What the source of a user's module tells without being run. */

export interface Parameter {
  /** Empty for one that is destructured. */
  readonly name: string;
  /** Its TypeScript type without arguments, `null` and `undefined`: `string`, `Order`, `Array`. */
  readonly type: string | undefined;
  readonly optional: boolean;
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Parameter[];
}

export interface Outline {
  /** A `value` is anything else, of which nothing is known. */
  readonly kind: 'class' | 'function' | 'object' | 'value';
  readonly at: Position;
  /** Of the function, or of the constructor. */
  readonly parameters: readonly Parameter[];
  /** The public ones, static and inherited ones included. */
  readonly methods: ReadonlyMap<string, Signature>;
  /** The fields and setters, each with its type if that is known. */
  readonly fields: ReadonlyMap<string, string | undefined>;
  /** It has no members but these. */
  readonly complete: boolean;
}
