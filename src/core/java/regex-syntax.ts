/* Rewrites Java's regular expressions for JavaScript's `v` mode, which has nested classes and `&&` too. */

const SPACE = '\\t-\\r\\x20';
const PUNCTUATION = '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e';
const HORIZONTAL = '\\t\\x20\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000';
const VERTICAL = '\\n-\\r\\x85\\u2028\\u2029';
const LINE_END = '\\n\\r\\x85\\u2028\\u2029';
const END_OF_TEXT = `(?=(?:\\r\\n|[${LINE_END}])?$)`;

const LETTER = '[\\p{L}\\p{Nd}_]';
const WORD_BOUNDARY = `(?:(?<=${LETTER})(?!${LETTER})|(?<!${LETTER})(?=${LETTER}))`;

const NAMED_CLASSES = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    ASCII: '\\x00-\\x7f',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    Punct: PUNCTUATION,
    Graph: '\\x21-\\x7e',
    Print: '\\x20-\\x7e',
    Blank: '\\x20\\t',
    Cntrl: '\\x00-\\x1f\\x7f',
    XDigit: '0-9a-fA-F',
    Space: SPACE,
    javaLowerCase: '\\p{Lowercase}',
    javaUpperCase: '\\p{Uppercase}',
    javaWhitespace: '\\p{White_Space}',
    javaLetter: '\\p{L}',
    javaDigit: '\\p{Nd}',
    javaLetterOrDigit: '\\p{L}\\p{Nd}',
    InCombiningDiacriticalMarks: '\\u0300-\\u036f',
    InBasicLatin: '\\x00-\\x7f',
  }),
);
const CLASS_ESCAPES: Record<string, string> = {
  s: SPACE,
  h: HORIZONTAL,
  v: VERTICAL,
  d: '0-9',
  w: '\\w',
};
const UNICODE_ESCAPES: Record<string, string> = {
  s: '\\p{White_Space}',
  d: '\\p{Nd}',
  w: '\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}',
};
const ANCHORS: Record<string, string> = {
  A: '^',
  z: '$',
  Z: END_OF_TEXT,
  b: WORD_BOUNDARY,
  B: `(?!${WORD_BOUNDARY})`,
  R: `(?:\\r\\n|[${VERTICAL}])`,
};
const CONTROLS: Record<string, string> = {
  t: '\t',
  n: '\n',
  r: '\r',
  f: '\f',
  a: '\x07',
  e: '\x1b',
};

const literal = (char: string): string =>
  /\w/.test(char) ? char : `\\u{${(char.codePointAt(0) as number).toString(16)}}`;

function propertyClass(name: string): string {
  const known = NAMED_CLASSES.get(name);
  if (known !== undefined) return known;
  const bare = name.replace(/^Is/, '');
  try {
    return new RegExp(`\\p{${bare}}`, 'v').source;
  } catch {
    return `\\p{Script=${bare.replace(/^(In|script=|sc=)/, '')}}`;
  }
}

const DEEPEST = 250;

class Translator {
  private at = 0;
  private depth = 0;
  /** Every group that JavaScript will count, so that back-references can be renumbered. */
  private groupCount = 0;
  readonly javaGroups: number[] = [0];
  private readonly text: string;

  constructor(
    pattern: string,
    private flags: string,
    readonly nativeCase: boolean,
  ) {
    this.text = pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (all, quoted?: string) =>
      quoted === undefined ? all : quoted.replace(/[^\w]/gu, '\\$&'),
    );
  }

  get hasHiddenGroups(): boolean {
    return this.groupCount >= this.javaGroups.length;
  }

  whole(): string {
    const source = this.sequence();
    if (this.at < this.text.length) throw new Error("Unmatched closing ')'");
    return source;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private nested(read: () => string): string {
    if (++this.depth > DEEPEST) throw new Error(`Groups nest more than ${DEEPEST} deep`);
    const source = read();
    this.depth--;
    return source;
  }

  private nextChar(): string {
    const char = this.take(/[^]/uy)?.[0];
    if (char === undefined) throw new Error('Unexpected end of the pattern');
    return char;
  }

  private sequence(): string {
    let source = '';
    for (;;) {
      if (this.flags.includes('x')) this.take(/(?:\s|#.*)*/y);
      if (this.at >= this.text.length || this.text[this.at] === ')') return source;
      const groupsBefore = this.groupCount;
      const atom = this.atom();
      const [, count, manner = ''] = this.take(/([*+?]|\{\d+(?:,\d*)?\})([?+]?)/y) ?? [];
      if (count === undefined) source += atom;
      else if (manner !== '+') source += `(?:${atom})${count}${manner}`;
      else source += this.atomic(`(?:${atom})${count}`, groupsBefore);
    }
  }

  /** A look-ahead never gives back what it matched, which makes it an atomic group. */
  private atomic(source: string, groupsBefore: number): string {
    this.javaGroups.forEach((index, at) => {
      if (index > groupsBefore) this.javaGroups[at] = index + 1;
    });
    const name = `$${++this.groupCount}`;
    return `(?=(?<${name}>${source}))\\k<${name}>`;
  }

  private atom(): string {
    const char = this.nextChar();
    const multiline = this.flags.includes('m');
    if (char === '(') return this.group();
    if (char === '[') return this.characterClass();
    if (char === '|') return char;
    if (char === '.') return this.flags.includes('s') ? '[\\s\\S]' : `[^${LINE_END}]`;
    if (char === '^') return multiline ? `(?<=^|[${LINE_END}])(?!(?<=\\r)\\n|$)` : '^';
    if (char === '$') return `(?!(?<=\\r)\\n)${multiline ? `(?=[${LINE_END}]|$)` : END_OF_TEXT}`;
    if ('*+?{'.includes(char)) throw new Error(`Dangling meta character '${char}'`);
    if (char !== '\\') return this.cased(literal(char));
    const reference = this.take(/[1-9]|k<\w+>/y)?.[0];
    if (reference !== undefined)
      return reference.length > 1
        ? `\\${reference}`
        : `(?:\\${this.javaGroups[Number(reference)] ?? reference})`;
    const anchor = this.take(/[AzZbBR]/y)?.[0];
    return anchor === undefined ? this.cased(this.escape()) : (ANCHORS[anchor] as string);
  }

  /** Where only a part ignores case, that part lists both cases of its letters. */
  private cased(source: string): string {
    if (this.nativeCase || !this.flags.includes('i')) return source;
    const swap = (letter: string): string => String.fromCharCode(letter.charCodeAt(0) ^ 32);
    const isLetters = /^([a-z](-[a-z])?|[A-Z](-[A-Z])?)$/.test(source);
    return isLetters ? `[${source}${source.replace(/\w/g, swap)}]` : source;
  }

  private group(): string {
    const outer = this.flags;
    const groupsBefore = this.groupCount;
    const [, on = '', off = '', end] = this.take(/\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y) ?? [];
    this.flags = [...(outer + on)].filter((flag) => !off.includes(flag)).join('');
    if (end === ')') return '';
    const kind = end ? '?:' : (this.take(/\?(?:[=!>]|<[=!]|<[a-zA-Z]\w*>)/y)?.[0] ?? '');
    if (kind === '' || /^\?<\w/.test(kind)) this.javaGroups.push(++this.groupCount);
    const inner = this.nested(() => this.sequence());
    if (!this.take(/\)/y)) throw new Error('Unclosed group');
    this.flags = outer;
    return kind === '?>' ? this.atomic(inner, groupsBefore) : `(${kind}${inner})`;
  }

  private characterClass(): string {
    const negated = this.take(/\^/y) ? '^' : '';
    const operands: string[] = [];
    let items = '';
    while (items === '' || !this.take(/\]/y)) {
      if (this.at >= this.text.length) throw new Error('Unclosed character class');
      if (this.flags.includes('x') && this.take(/\s+/y)) continue;
      if (items !== '' && this.take(/&&/y)) {
        operands.push(`[${items}]`);
        items = '';
      } else items += this.take(/\[/y) ? this.nested(() => this.characterClass()) : this.range();
    }
    return `[${negated}${operands.length > 0 ? [...operands, `[${items}]`].join('&&') : items}]`;
  }

  private range(): string {
    const member = (): string => (this.take(/\\/y) ? this.escape() : literal(this.nextChar()));
    const first = member();
    const isRange = !first.startsWith('[') && this.take(/-(?![[\]])/y);
    return this.cased(isRange ? `${first}-${member()}` : first);
  }

  private escape(): string {
    const property = this.take(/([pP])(?:\{([\w=]+)\}|(\w))/y);
    if (property)
      return `[${property[1] === 'P' ? '^' : ''}${propertyClass(property[2] ?? property[3] ?? '')}]`;
    const code = this.take(
      /x\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|u([\da-fA-F]{4})|0([0-3]?[0-7]{1,2})|c(.)/y,
    );
    if (code) {
      const [, braced, pair, unit, octal, control] = code;
      if (unit !== undefined) return `\\u${unit}`;
      if (control !== undefined) return literal(String.fromCharCode(control.charCodeAt(0) ^ 64));
      return literal(
        String.fromCodePoint(octal ? parseInt(octal, 8) : parseInt(braced ?? pair ?? '', 16)),
      );
    }
    const char = this.nextChar();
    const lower = char.toLowerCase();
    const members =
      (this.flags.includes('U') ? UNICODE_ESCAPES[lower] : undefined) ?? CLASS_ESCAPES[lower];
    if (members !== undefined) return `[${char === lower ? '' : '^'}${members}]`;
    if (/[a-zA-Z]/.test(char) && !CONTROLS[char])
      throw new Error(`Unsupported escape sequence \\${char}`);
    return literal(CONTROLS[char] ?? char);
  }
}

export interface Translation {
  readonly source: string;
  readonly ignoresCase: boolean;
  /** For each of Java's groups its JavaScript index; absent where the two agree. */
  readonly groups: readonly number[] | undefined;
}

export function translateRegex(pattern: string, flags: string): Translation {
  const [lead = '', leading = ''] = /^\(\?([idmsuxU]+)\)/.exec(pattern) ?? [];
  const all = flags + leading;
  // Without the flag u, Java ignores the case of ASCII letters only.
  const foldsAlike = /u/i.test(all) || !/[^\0-~]/.test(pattern);
  const nativeCase = all.includes('i') && foldsAlike && !/\(\?\w*-\w*i/.test(pattern);
  const translator = new Translator(pattern.slice(lead.length), all, nativeCase);
  const source = translator.whole();
  const groups = translator.hasHiddenGroups ? translator.javaGroups : undefined;
  return { source, ignoresCase: nativeCase, groups };
}
