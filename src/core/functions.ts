import type { Decimal } from './java/decimal.js';

/** What a plugin's formula function can ask for, and what it then gets. */
export interface ArgumentTypes {
  text: string;
  integer: number;
  /** Exact, for money. */
  decimal: Decimal;
  number: number;
  boolean: boolean;
  date: Date;
  list: readonly unknown[];
  /** As it is, and null if it is absent. */
  any: unknown;
}

/** Names with their types, in order. `text?` may be left out. */
export type FunctionParameters = Readonly<
  Record<string, keyof ArgumentTypes | `${keyof ArgumentTypes}?`>
>;

type Argument<Type> = Type extends `${infer Base extends keyof ArgumentTypes}?`
  ? ArgumentTypes[Base] | undefined
  : ArgumentTypes[Type & keyof ArgumentTypes];

/** A function for the `formula` language. */
export interface FunctionDefinition<P extends FunctionParameters = FunctionParameters> {
  readonly name: string;
  readonly summary?: string;
  readonly parameters: P;
  /** May be async. It is not called if its first argument is absent, unless that is `any`. */
  run(args: { readonly [Name in keyof P]: Argument<P[Name]> }): unknown;
}
