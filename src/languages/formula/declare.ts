import type { Awaitable } from '../../core/awaitable.js';
import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { Sizes } from './sizes.js';

/** What a function takes in one place. */
export interface Kind<T = unknown> {
  /** Converts a value, or throws a Fault that says what it must be. A fixed one is read at load. */
  readonly read: (value: unknown) => T;
  /**
   * How an argument without quotes is meant. `name`: always as text. `text`: as text, except a
   * function's name in capitals. `list`: as a parameter's name. `value`: as a call if it can be one.
   */
  readonly bare: 'name' | 'text' | 'list' | 'value';
  /** It takes `[a b]` as a list, where others take it as text. */
  readonly brackets?: boolean;
  /** Within those brackets, `true`, `false` and numbers are typed unless they are quoted. */
  readonly typed?: boolean;
  /** It may be left out. */
  readonly optional?: boolean;
  /** It reads an absent value too. Otherwise the call gives null for its first, and fails for others. */
  readonly nullable?: boolean;
  /** A doubt about a fixed argument, for `validate`. */
  readonly doubt?: (written: string) => string | undefined;
}

type Parameters = Readonly<Record<string, Kind>>;
type Arguments<P extends Parameters> = { readonly [Name in keyof P]: ReturnType<P[Name]['read']> };

export interface Call<Tool = unknown> {
  readonly exchange: Exchange;
  readonly sizes: Sizes;
  /** What `load` gave. */
  readonly tool: Tool;
  /** An argument came from a secret parameter. */
  readonly hasSecret: boolean;
}

/** A line of the reference, and a test. It runs in UTC. */
export interface Example {
  readonly formula: string;
  /** Parameters, as JSON. `<RSA key>` and the like stand for keys that the test makes. */
  readonly given?: Readonly<Record<string, unknown>>;
  /** Formulas that run first. */
  readonly after?: readonly string[];
  /** The result as text; lists as JSON. */
  readonly gives: string | null;
  /** For a result that differs each time: its shape, which `gives` has too. */
  readonly like?: RegExp;
}

export interface FormulaFunction<P extends Parameters = Parameters, Tool = unknown> {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly parameters: P;
  readonly examples: readonly Example[];
  /** The numbers of arguments that it takes, where not every one up to the most will do. */
  readonly counts?: readonly number[];
  /** Its name alone calls it, with these arguments. */
  readonly bare?: readonly string[];
  /** Another spelling: `RANDOM[1,6]`, or `DIFFTIMESTAMP(a-b)`. */
  readonly spelling?: 'brackets' | 'dash';
  /** Sees the fixed arguments at load. It throws a Fault to refuse them, or gives a warning. */
  check?(fixed: Partial<Arguments<P>>, count: number): string | undefined;
  /** Fetches a package or a store, for the routes that use the function. */
  load?(context: Context): Awaitable<Tool>;
  run(args: Arguments<P>, call: Call<Tool>): unknown;
}

export function declare<P extends Parameters, Tool = undefined>(
  declaration: FormulaFunction<P, Tool>,
): FormulaFunction {
  return declaration;
}

/** `SUBSTRING(s, start, end?)`. */
export function signatureOf({ name, parameters }: FormulaFunction): string {
  const names = Object.entries(parameters).map(([key, kind]) => (kind.optional ? `${key}?` : key));
  return `${name}(${names.join(', ')})`;
}

export function argumentCounts({ counts, parameters }: FormulaFunction): readonly number[] {
  const kinds = Object.values(parameters);
  const least = kinds.findLastIndex((kind) => !kind.optional) + 1;
  return counts ?? Array.from({ length: kinds.length - least + 1 }, (_, more) => least + more);
}
