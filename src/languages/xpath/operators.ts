import {
  asBoolean,
  asNodes,
  asNumber,
  COMPARISONS,
  type Evaluate,
  inDocumentOrder,
} from './values.js';

export interface Level {
  readonly pattern: RegExp;
  readonly givesNumber: boolean;
  combine(left: Evaluate, right: Evaluate, operator: string): Evaluate;
}

const CALCULATIONS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

const comparing = (pattern: RegExp): Level => ({
  pattern,
  givesNumber: false,
  combine(left, right, operator) {
    const compare = COMPARISONS[operator] ?? (() => false);
    return (focus) => compare(left(focus), right(focus));
  },
});

const calculating = (pattern: RegExp): Level => ({
  pattern,
  givesNumber: true,
  combine(left, right, operator) {
    const calculate = CALCULATIONS[operator] ?? (() => NaN);
    return (focus) => calculate(asNumber(left(focus)), asNumber(right(focus)));
  },
});

/** The binary operators, the loosest first. */
export const LEVELS: readonly Level[] = [
  {
    pattern: /or\b/y,
    givesNumber: false,
    combine: (left, right) => (focus) => asBoolean(left(focus)) || asBoolean(right(focus)),
  },
  {
    pattern: /and\b/y,
    givesNumber: false,
    combine: (left, right) => (focus) => asBoolean(left(focus)) && asBoolean(right(focus)),
  },
  comparing(/!?=/y),
  comparing(/[<>]=?/y),
  calculating(/[+-]/y),
  calculating(/\*|(div|mod)\b/y),
];

export const union =
  (left: Evaluate, right: Evaluate): Evaluate =>
  (focus) =>
    inDocumentOrder([...asNodes(left(focus)), ...asNodes(right(focus))]);
