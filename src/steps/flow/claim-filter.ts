import type { Message } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import { namePattern } from '../../core/java/name-pattern.js';

interface Rule {
  readonly sign: string;
  readonly part: string;
  readonly matches: (header: string) => boolean;
}

function readRule(written: string): Rule {
  const [, sign = '+', part, pattern] =
    /^(\+|--?)?(body|headers|header(?=:))(?::(.+))?$/.exec(written) ?? [];
  if (part !== undefined)
    return { sign, part, matches: pattern ? namePattern(pattern) : () => part === 'headers' };
  throw new LoadError(
    written.endsWith('attachments') ? 'unsupported' : 'invalid-value',
    `"${written}" is not body, headers or header:pattern, with +, - or -- before it.`,
    { option: 'filter' },
  );
}

/** Merges a stored message back, as far as a filter such as `body,header:order*,--header:tmp` says. */
export function claimFilter(filter: string): (message: Message, stored: Message) => void {
  const words = filter.split(',').map((word) => word.trim());
  const rules = words.filter((word) => word !== '' && word !== '*').map(readRule);
  const signed = (sign: string): Rule[] => rules.filter((rule) => rule.sign === sign);
  const [included, excluded, removed] = [signed('+'), signed('-'), signed('--')];
  const namesBody = (some: Rule[]): boolean => some.some(({ part }) => part === 'body');
  const namesHeader = (some: Rule[], name: string): boolean =>
    some.some(({ matches }) => matches(name));

  const takesBody = !namesBody(excluded) && (included.length === 0 || namesBody(included));
  const takesOthers = included.length === 0 || excluded.some(({ part }) => part === 'header');
  return (message, stored) => {
    if (takesBody) message.body = stored.body;
    stored.headers.forEach((value, name) => {
      if (!namesHeader(excluded, name) && (takesOthers || namesHeader(included, name)))
        message.headers.set(name, value);
    });
    if (namesBody(removed)) message.body = null;
    if (removed.length > 0) message.headers.deleteWhere((name) => namesHeader(removed, name));
  };
}
