import { JavaException } from '../../core/java/exceptions.js';
import { javaRegex } from '../../core/java/regex.js';

const SPECIAL = /[\\^$.|?*+()[\]{}]/g;

/**
 * Camel reads every delimiter as a regular expression. One that makes no sense as such,
 * like `|`, `.`, `||` or `[`, is meant as plain text.
 */
export function isPlainDelimiter(delimiter: string): boolean {
  if (delimiter.length === 1 || delimiter.search(SPECIAL) < 0) return true;
  if (/^[|^$]+$/.test(delimiter)) return true;
  try {
    javaRegex(delimiter);
    return false;
  } catch (error) {
    if (error instanceof JavaException) return true;
    throw error;
  }
}

/** A delimiter as a regular expression in Java's syntax. */
export function delimiterPattern(delimiter: string): string {
  return isPlainDelimiter(delimiter) ? delimiter.replace(SPECIAL, '\\$&') : delimiter;
}
