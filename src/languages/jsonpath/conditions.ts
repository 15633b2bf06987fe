import { toText } from '../../core/convert.js';
import { parseJson } from '../../core/java/json.js';
import { wholeRegex } from '../../core/java/regex.js';
import type { Condition, Operand, Path, Pieces } from './ast.js';
import { OPERATORS } from './operators.js';

/** What stays the same throughout one evaluation. */
export interface Input {
  readonly root: unknown;
  /** The values of the path's Simple functions. */
  readonly values: readonly unknown[];
}

export type Reader<T = unknown> = (current: unknown, input: Input) => T;

/** Compiles a path within a filter, which gives undefined where it finds nothing. */
export type InnerPaths = (path: Path, role: 'value' | 'existence') => Reader;

export function textOf(pieces: Pieces, quote = (text: string) => text): (input: Input) => string {
  if (pieces.every((piece) => typeof piece === 'string')) {
    const fixed = pieces.join('');
    return () => fixed;
  }
  return ({ values }) =>
    pieces
      .map((piece) => (typeof piece === 'string' ? piece : quote(toText(values[piece]) ?? '')))
      .join('');
}

/** Text from a message counts as the one literal that it spells, and otherwise as text. */
function literalOf(value: unknown): unknown {
  if (typeof value !== 'string' || !/^\s*([-\d'"[]|true|false|null)/.test(value)) return value;
  try {
    return parseJson(value, { allowSingleQuotes: true });
  } catch {
    return value;
  }
}

export function compileOperand(operand: Operand, inner: InnerPaths): Reader {
  switch (operand.kind) {
    case 'path':
      return inner(operand.path, 'value');
    case 'value':
      return () => operand.value;
    case 'simple':
      return (_, input) => literalOf(input.values[operand.slot]);
    case 'text': {
      const text = textOf(operand.pieces);
      return (_, input) => text(input);
    }
    case 'pattern': {
      const text = textOf(operand.pieces, (value) => value.replace(/[!-/:-@[-^`{-~]/g, '\\$&'));
      return (_, input) => wholeRegex(text(input), operand.flags);
    }
    case 'list': {
      const items = operand.items.map((item) => compileOperand(item, inner));
      const [only] = operand.items;
      if (items.length === 1 && only?.kind === 'simple')
        return (_, input) => listOf(input.values[only.slot]);
      return (current, input) => items.map((item) => item(current, input));
    }
  }
}

/** In `[${header.ids}]` the value may spell several items. */
function listOf(value: unknown): unknown[] {
  const list = typeof value === 'string' ? literalOf(`[${value}]`) : value;
  return Array.isArray(list) ? list : [value];
}

export function compileCondition(condition: Condition, inner: InnerPaths): Reader<boolean> {
  switch (condition.kind) {
    case 'and':
    case 'or':
      return condition.parts
        .map((part) => compileCondition(part, inner))
        .reduce((first, second) =>
          condition.kind === 'and'
            ? (current, input) => first(current, input) && second(current, input)
            : (current, input) => first(current, input) || second(current, input),
        );
    case 'not': {
      const holds = compileCondition(condition.condition, inner);
      return (current, input) => !holds(current, input);
    }
    case 'exists': {
      const read = inner(condition.path, 'existence');
      return (current, input) => read(current, input) !== undefined;
    }
    case 'compare': {
      const test = OPERATORS.get(condition.operator) ?? (() => false);
      const left = compileOperand(condition.left, inner);
      const right = compileOperand(condition.right, inner);
      return (current, input) => test(left(current, input), right(current, input));
    }
  }
}
