import { escapePattern } from '../escape-pattern.js';

/** Joins pieces of a URL path with single slashes. The result starts with one and ends with none. */
export function joinPaths(...pieces: (string | undefined)[]): string {
  return `/${pieces.join('/').split('/').filter(Boolean).join('/')}`;
}

const IRREGULAR = /%|\/\/|\/\./;

/** A request's path with no dot segments, doubled slashes or needless escapes. */
export function normalisePath(path: string): string {
  if (!IRREGULAR.test(path)) return path;
  const plain = path.replace(/%([\da-f]{2})/gi, (escape, hex: string) => {
    const character = String.fromCharCode(parseInt(hex, 16));
    return /[\w.~-]/.test(character) ? character : escape.toUpperCase();
  });
  const segments: string[] = [];
  for (const segment of plain.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return `/${segments.join('/')}${segments.length > 0 && plain.endsWith('/') ? '/' : ''}`;
}

export interface PathPattern {
  /** The same for paths that differ only in the names of their parameters. */
  readonly shape: string;
  readonly names: readonly string[];
  /** Absent where the shape is the one path that matches. */
  readonly expression: RegExp | undefined;
  /** Of two patterns that match, the one with the lower rank is the more exact. */
  readonly rank: string;
}

const PARAMETER = /\{([^{}/]+)\}|(?<=\/):(\w+)/g;

/** Compiles a path with `{name}` parameters, and perhaps a `*` at its end. */
export function compilePath(written: string, matchPrefix = false): PathPattern {
  const isPrefix = matchPrefix || written.endsWith('*');
  const stem = written.replace(/\*$/, '');
  const names: string[] = [];
  const marked = joinPaths(stem).replace(PARAMETER, (_, braced?: string, bare?: string) => {
    names.push(braced ?? bare ?? '');
    return '{}';
  });
  const literals = marked.split('{}').map((text) => text.replace(/[^!-~]+/gu, encodeURI));
  const shape = literals.join('{}') + (isPrefix ? '*' : '');
  const kinds = marked.split('/').map((segment) => (segment.includes('{}') ? '1' : '0'));
  const rank = kinds.join('') + (isPrefix ? '3' : '2');
  if (names.length === 0 && !isPrefix) return { shape, names, expression: undefined, rank };
  // A parameter stops at the text that follows it in its segment, which keeps matching linear.
  const source = literals.map(escapePattern).reduce((before, literal, index) => {
    const next = literals[index] ?? '';
    const another = index < literals.length - 1 && next !== '' && !next.includes('/');
    return `${before}([^/${another ? escapePattern(next.charAt(0)) : ''}]+)${literal}`;
  });
  const wholeSegment = stem.endsWith('/') && marked !== '/';
  const ending = isPrefix ? (wholeSegment ? '(?:/|$)' : '') : '/?$';
  return { shape, names, expression: new RegExp(`^${source}${ending}`), rank };
}
