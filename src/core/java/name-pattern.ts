import { JavaException } from './exceptions.js';
import { wholeRegex } from './regex.js';

/** Camel's rule for names, in any letter case: the name itself, a prefix with `*`, or a regular expression. */
export function namePattern(pattern: string): (name: string) => boolean {
  const exact = pattern.toLowerCase();
  const prefix = exact.endsWith('*') ? exact.slice(0, -1) : undefined;
  const regex = /^[\w-]*$/.test(pattern) ? undefined : regexOf(pattern);
  return (name) => {
    const lower = name.toLowerCase();
    if (lower === exact || (prefix !== undefined && lower.startsWith(prefix))) return true;
    return regex?.test(name) ?? false;
  };
}

function regexOf(pattern: string): RegExp | undefined {
  try {
    return wholeRegex(pattern, 'i');
  } catch (error) {
    if (error instanceof JavaException) return undefined;
    throw error;
  }
}
