import { ReplyingException } from '../../support/http/replying-exception.js';

/** In the order in which they are reported. */
const RULES = [
  'required',
  'where',
  'type',
  'format',
  'minLength',
  'maxLength',
  'min',
  'max',
  'regex',
  'hash',
] as const;

export type Rule = (typeof RULES)[number];

/** Its message is made at load from the declaration alone, so it cannot repeat a value. */
export interface Violation {
  readonly parameter: string;
  readonly rule: Rule;
  readonly message: string;
}

export function violation(parameter: string, rule: Rule, complaint: string): Violation {
  return { parameter, rule, message: `${parameter} ${complaint}` };
}

export class ParameterValidationException extends ReplyingException {
  constructor(
    readonly violations: readonly Violation[],
    status: number,
  ) {
    super(
      'camelts.ParameterValidationException',
      `Invalid parameters: ${violations.map(({ message }) => message).join('; ')}`,
      {
        status,
        contentType: 'application/json',
        body: JSON.stringify({ error: 'invalid parameters', violations }),
      },
    );
  }
}

/** One for each parameter and rule, however many list elements break it, in the declared order. */
export function inOrder(found: ReadonlySet<Violation>, names: readonly string[]): Violation[] {
  const rank = ({ parameter, rule }: Violation): number =>
    names.indexOf(parameter) * RULES.length + RULES.indexOf(rule);
  const byRank = new Map(Array.from(found, (one) => [rank(one), one]));
  return [...byRank].sort(([a], [b]) => a - b).map(([, one]) => one);
}
