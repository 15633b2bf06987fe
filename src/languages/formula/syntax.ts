import type { Reference } from '../../support/params/references.js';
import type { FormulaFunction } from './declare.js';

/** A stretch of the formula's text. */
export interface Span {
  readonly offset: number;
  readonly length: number;
}

export type Operator =
  '||' | '&&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '%';

export type Term = Span &
  (
    | { readonly type: 'fixed'; readonly value: unknown }
    | { readonly type: 'reference'; readonly reference: Reference }
    | { readonly type: 'text' | 'list'; readonly parts: readonly Term[] }
    | { readonly type: 'call'; readonly callee: FormulaFunction; readonly args: readonly Term[] }
    | { readonly type: 'unary'; readonly operator: '!' | '-' | '+'; readonly operand: Term }
    | {
        readonly type: 'binary';
        readonly operator: Operator;
        readonly left: Term;
        readonly right: Term;
      }
  );

export type CallTerm = Extract<Term, { type: 'call' }>;

/** The functions that a formula may call, by their names in capitals. */
export type Functions = ReadonlyMap<string, FormulaFunction>;
