import { createHash, getHashes } from 'node:crypto';
import { isBinary, toBytes, toText } from '../../../core/convert.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import { isNumber } from '../../../core/java/numbers.js';
import { split } from '../../../core/java/regex.js';
import { StreamBody } from '../../../core/stream-body.js';
import { chunksOf } from '../../../support/bodies/chunks.js';
import { delimiterPattern } from '../../../support/expressions/delimiter.js';
import { listOf } from '../coercion.js';
import type { Compiler, FunctionTable, SimpleFunction } from '../compiler.js';
import { simpleGeneratedSize } from '../limits.js';
import type { Span } from '../span.js';
import { asText, body, combine, constant, fold } from '../terms.js';
import type { Expression } from '../../../core/processor.js';
import { integerArgument, ofText, ofValue, subject, subjectFirst } from './declare.js';

/** Java's `trim`, which takes control characters too, but no Unicode spaces. */
export function trimmed(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

function unquoted(text: string): string {
  return /^(['"]).*\1$/s.test(text.trim()) ? text.trim().slice(1, -1) : text;
}

const quoted = (text: string): string => `"${unquoted(text)}"`;

function textOr(
  compiler: Compiler,
  argument: Span | undefined,
  fallback: string,
): Expression<string> {
  return argument ? compiler.text(argument) : constant(fallback);
}

function after(text: string, mark: string): string | null {
  const at = text.indexOf(mark);
  return at < 0 ? null : text.slice(at + mark.length);
}

function before(text: string | null, mark: string): string | null {
  const at = text?.indexOf(mark) ?? -1;
  return text === null || at < 0 ? null : text.slice(0, at);
}

function cutting(
  usage: string,
  count: number,
  cut: (text: string, ...marks: string[]) => string | null,
): SimpleFunction {
  return {
    usage,
    arity: [count, count + 1],
    compile(call) {
      const [value, ...marks] = subjectFirst(call, count);
      const terms = [asText(value), ...marks.map((mark) => call.compiler.text(mark))] as const;
      return combine<[string | null, ...string[]], unknown>(terms, ([text, ...rest]) =>
        text === null ? null : cut(text, ...rest),
      );
    },
  };
}

const ENTITIES = new Map(Object.entries({ '&quot;': '"', '&apos;': "'", '&empty;': '' }));

function replacementText(compiler: Compiler, argument: Span): Expression<string> {
  return fold(compiler.text(argument), (text) =>
    argument.text.includes('${')
      ? text
      : text.replace(/&\w+;/g, (entity) => ENTITIES.get(entity) ?? entity),
  );
}

function hashName(algorithm: string): string {
  const name = algorithm
    .toLowerCase()
    .replace(/^sha-?$/, 'sha1')
    .replace('sha-', 'sha')
    .replace('/', '-');
  if (getHashes().includes(name)) return name;
  throw illegalArgument(
    `${algorithm} is not a hash algorithm. Use SHA-256, SHA3-256, SHA-512 or MD5.`,
  );
}

export const TEXT_FUNCTIONS: FunctionTable = {
  uppercase: ofText('uppercase', (text) => text.toUpperCase()),
  lowercase: ofText('lowercase', (text) => text.toLowerCase()),
  capitalize: ofText('capitalize', (text) =>
    text.replace(/(?<=^| )\S/gu, (first) => first.toUpperCase()),
  ),
  trim: ofText('trim', trimmed),
  normalizeWhitespace: ofText('normalizeWhitespace', (text) =>
    trimmed(text.replace(/([ \t-\r])[ \t-\r]+/g, '$1')),
  ),
  quote: ofText('quote', quoted),
  unquote: ofText('unquote', unquoted),
  safeQuote: ofValue('safeQuote', (value, exchange) =>
    value === null || typeof value === 'boolean' || isNumber(value)
      ? value
      : quoted(toText(value, exchange) ?? ''),
  ),
  length: ofValue('length', (value, exchange) => {
    if (value instanceof StreamBody) return value.size;
    return toBytes(value, exchange)?.length ?? null;
  }),
  substringAfter: cutting('substringAfter(exp,after)', 1, after),
  substringBefore: cutting('substringBefore(exp,before)', 1, before),
  substringBetween: cutting('substringBetween(exp,after,before)', 2, (text, start, end) =>
    before(after(text, start), end),
  ),
  substring: {
    usage: 'substring(head,tail,exp)',
    arity: [1, 3],
    compile: ({ compiler, args: [, tail, value] }, head) =>
      combine(
        [
          integerArgument(compiler, head),
          tail ? integerArgument(compiler, tail) : constant(0),
          asText(subject(compiler, value)),
        ],
        ([first, second, text]) => {
          if (text === null) return null;
          const [start, cut] = first < 0 && second === 0 ? [0, first] : [first, second];
          return text.slice(Math.abs(start), Math.max(0, text.length - Math.abs(cut)));
        },
      ),
  },
  replace: {
    usage: 'replace(from,to,exp)',
    arity: [2, 3],
    greedy: true,
    compile: ({ compiler, args }, from, to) =>
      combine(
        [
          replacementText(compiler, from),
          replacementText(compiler, to),
          asText(subject(compiler, args[2])),
        ],
        ([old, replacement, text]) => text?.replaceAll(old, () => replacement) ?? null,
      ),
  },
  concat: {
    usage: 'concat(exp,exp,separator)',
    arity: [1, 3],
    compile: ({ compiler, args: [, second, separator] }, first) =>
      combine(
        [
          asText(second ? compiler.argument(first) : body),
          asText(compiler.argument(second ?? first)),
          textOr(compiler, separator, ''),
        ],
        ([a, b, between]) => (a === null || b === null ? (a ?? b) : a + between + b),
      ),
  },
  pad: {
    usage: 'pad(exp,width,separator)',
    arity: [2, 3],
    compile({ compiler, args }, value, width) {
      const widest = compiler.route.setting(simpleGeneratedSize);
      return combine(
        [
          asText(compiler.argument(value)),
          integerArgument(compiler, width),
          textOr(compiler, args[2], ' '),
        ],
        ([text, size, separator]) => {
          if (text === null) return null;
          if (Math.abs(size) > widest)
            throw illegalArgument(`The width ${size} is past ${simpleGeneratedSize.key}`);
          const filler = separator || ' ';
          const missing = Math.max(0, Math.abs(size) - text.length);
          const padding = filler.repeat(Math.ceil(missing / filler.length));
          return size < 0 ? padding + text : text + padding;
        },
      );
    },
  },
  split: {
    usage: 'split(exp,separator)',
    arity: [0, 2],
    compile(call) {
      const isLoneValue =
        call.args.length === 1 && call.args[0]?.at(0) === '$' && call.inner.length > 1;
      const [value, separator] = subjectFirst(call, isLoneValue ? 0 : 1);
      const pattern = fold(textOr(call.compiler, separator, ','), (text) => delimiterPattern(text));
      return combine([asText(value), pattern], ([text, at]) =>
        text === null ? null : split(text, at),
      );
    },
  },
  join: {
    usage: 'join(separator,prefix,exp)',
    arity: [0, 3],
    greedy: true,
    compile: ({ compiler, args: [separator, prefix, value] }) =>
      combine(
        [textOr(compiler, separator, ','), textOr(compiler, prefix, ''), subject(compiler, value)],
        ([between, lead, items], exchange) =>
          listOf(isBinary(items) ? toText(items, exchange) : items)
            .filter((item) => item !== null)
            .map((item) => lead + (toText(item, exchange) ?? ''))
            .join(between),
      ),
  },
  hash: {
    usage: 'hash(exp,algorithm)',
    arity: [0, 2],
    compile: ({ compiler, args: [value, algorithm], span }) =>
      combine(
        [
          subject(compiler, value),
          (algorithm ?? span).checked(() => fold(textOr(compiler, algorithm, 'SHA-256'), hashName)),
        ],
        ([content, name], exchange) => {
          if (content === null) return null;
          const hash = createHash(name);
          for (const chunk of chunksOf(content, exchange)) hash.update(chunk);
          return hash.digest('hex');
        },
      ),
  },
  base64Encode: ofValue(
    'base64Encode',
    (value, exchange) => toBytes(value, exchange)?.toString('base64') ?? null,
  ),
  base64Decode: ofText('base64Decode', (text) => {
    const compact = text.replace(/\s/g, '');
    if (/^[\w+/-]*={0,2}$/.test(compact)) return Buffer.from(compact, 'base64');
    throw illegalArgument('The text is not Base64');
  }),
};
