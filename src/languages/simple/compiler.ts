import type { RouteContext } from '../../core/context.js';
import type { Expression, Predicate } from '../../core/processor.js';
import type { Span } from './span.js';

export interface Found {
  readonly term: Expression;
  /** The index after it. */
  readonly end: number;
}

/** The parts of Simple's grammar, as they call each other. Each turns text into a closure. */
export interface Compiler {
  readonly route: RouteContext;
  /** What `$name` stands for: the variables of an init block, and `$param` within a chain. */
  readonly locals: Map<string, Expression>;
  /** The functions of an init block. Each takes its input as the body. */
  readonly ownFunctions: Map<string, Expression>;

  /** Text with functions in it. A lone function keeps the type of its value. */
  template(span: Span): Expression;
  /** A function's argument: a template, in quotes or not. */
  argument(span: Span): Expression;
  /** An argument as text, in which null is empty. */
  text(span: Span): Expression<string>;
  predicate(span: Span): Predicate;
  /** What stands between `${` and `}`. */
  call(span: Span): Expression;
  /** The `${function}` or `$local` that starts at an index, if one does. */
  reference(span: Span, index: number): Found | undefined;

  /** Compiles one level deeper, within the nesting limit. */
  deeper<T>(span: Span, compile: () => T): T;
  /** A closure that is ready only later. The whole expression then waits for it at load. */
  later(loading: Promise<Expression>): Expression;
}

export interface Call {
  readonly compiler: Compiler;
  /** From the name to the closing brace. */
  readonly span: Span;
  /** What stands in the parentheses, or after the name of a function that has none. */
  readonly inner: Span;
  readonly args: readonly Span[];
}

export interface SimpleFunction {
  /** How it is written, for error messages. */
  readonly usage: string;
  /** The fewest and most arguments. Absent if it reads the text after its name itself. */
  readonly arity?: readonly [fewest: number, most: number];
  /** Commas belong to its last argument. */
  readonly greedy?: boolean;
  compile(call: Call, ...args: Span[]): Expression;
}

export type FunctionTable = Readonly<Record<string, SimpleFunction>>;
