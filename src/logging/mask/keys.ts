import { escapePattern } from '../../support/escape-pattern.js';
import { matchAt } from './spans.js';

/** These end no harmless word, so they count with no break before them too: `PGPASSWORD`. */
const UNMISTAKABLE = `passWord passWords passWd passPhrase passCode passKey passwordHash
  passwordConfirmation secret secrets secretKey token apiKey apiKeys accessKey accountKey privateKey
  signingKey encryptionKey credential credentials authorization cookie cookies cvv pinBlock pinCode
  securityCode`.split(/\s+/);
const SHORT = ['pin', 'mpin', 'pwd', 'cvc', 'otp', 'totp'];

// What may follow a key: a closing quote or bracket and a separator, or the rest of an XML tag.
const AFTER_KEY = String.raw`(?=["'\`\\\]\s:=/>[]|$)`;
const ESCAPE_BEFORE = /(?:\\[nrt]|%[\dA-F]{2}|\\u[\dA-Fa-f]{4})$/;

/**
 * `apiKey` is also `API_KEY`, `api-key`, `api.key` and `api key`. A user's `idnumber` may break
 * between any letters; allowing that for all the well-known keys would add 20 ms to every start.
 */
function spellings(key: string, withinWords: string): string {
  return key
    .split(/[-_.\s]+|(?<=[a-z\d])(?=[A-Z])/)
    .filter(Boolean)
    .map((word) => Array.from(word, escapePattern).join(withinWords))
    .join('[-_. ]?');
}

const isLower = (letter: string): boolean => letter >= 'a' && letter <= 'z';
const isUpper = (letter: string): boolean => letter >= 'A' && letter <= 'Z';

function startsWord(text: string, at: number): boolean {
  const before = text.charAt(at - 1);
  if (!isLower(before) && !isUpper(before)) return true;
  if (isUpper(text.charAt(at)) && (isLower(before) || isLower(text.charAt(at + 1)))) return true;
  return ESCAPE_BEFORE.test(text.slice(Math.max(0, at - 6), at));
}

/** Keys whose values are hidden. Each also matches as the last word of a longer key. */
export class KeySet {
  private readonly pattern: RegExp;

  constructor(keys: readonly string[], wellKnown = false) {
    const any = (names: readonly string[], withinWords = ''): string =>
      names
        .map((name) => spellings(name, withinWords))
        .filter(Boolean)
        .join('|') || '(?!)';
    // A number may follow, as in `cvv2`. The group tells that no break is needed.
    const known = String.raw`(?:(${any(UNMISTAKABLE)})|${any(SHORT)})\d{0,2}|`;
    this.pattern = new RegExp(
      `(?:${wellKnown ? known : ''}${any(keys, '[-_]?')})${AFTER_KEY}`,
      'gi',
    );
  }

  /** The next word from `from` on that is one of the keys. */
  next(text: string, from: number): RegExpExecArray | null {
    let found = matchAt(this.pattern, text, from);
    while (found && found[1] === undefined && !startsWord(text, found.index))
      found = matchAt(this.pattern, text, found.index + 1);
    return found;
  }

  has(name: string): boolean {
    for (let found = this.next(name, 0); found; found = this.next(name, found.index + 1))
      if (found.index + found[0].length === name.length) return true;
    return false;
  }
}
