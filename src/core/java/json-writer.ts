import { StreamBody } from '../stream-body.js';
import { JavaException } from './exceptions.js';
import { depthLimit, DEFAULT_JSON_DEPTH } from './json-parser.js';
import { isMap, mapEntries, MapEntry } from './maps.js';
import { Decimal, isNumber, printNumber } from './numbers.js';
import { printValue } from './print.js';

export interface JsonWriteOptions {
  readonly pretty?: boolean;
  /** The pretty form of Gson: each item of an array on its own line, and no space before a colon. */
  readonly itemsOnLines?: boolean;
  readonly sortKeys?: boolean;
  /** Decimals never take an exponent. */
  readonly plainDecimals?: boolean;
  /** Whether to leave out the map entry that has this value. */
  readonly omit?: (value: unknown) => boolean;
  /** Dates are milliseconds unless this prints them. */
  readonly printDate?: (date: Date) => string;
  readonly maxDepth?: number;
}

// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;

function quote(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(/\\u(\w{4})|\\\\/g, (all, unit?: string) =>
    unit === undefined ? all : `\\u${unit.toUpperCase()}`,
  );
}

/** Writes as Jackson does, whose pretty form indents objects and keeps arrays on one line. */
export class JsonWriter {
  private depth = 0;
  private indent = '\n';

  constructor(private readonly options: JsonWriteOptions) {}

  write(value: unknown): string {
    if (typeof value === 'string') return quote(value);
    if (typeof value === 'boolean') return value ? 'true' : 'false';
    if (value instanceof Decimal)
      return this.options.plainDecimals ? value.toPlainString() : value.toString();
    if (typeof value === 'bigint') return value.toString();
    if (isNumber(value))
      return Number.isFinite(Number(value)) ? printNumber(value) : `"${printNumber(value)}"`;
    if (typeof value !== 'object' || value === null) return 'null';
    const limit = this.options.maxDepth ?? DEFAULT_JSON_DEPTH;
    if (++this.depth > limit)
      throw new JavaException(
        'com.fasterxml.jackson.databind.JsonMappingException',
        `The value nests deeper than the limit of ${depthLimit(this.options.maxDepth)}, or holds itself`,
      );
    const text = this.composite(value);
    this.depth--;
    return text;
  }

  private composite(value: object): string {
    if (Array.isArray(value)) return this.array(value);
    if (isMap(value)) return this.object(mapEntries(value));
    if (value instanceof Date)
      return this.write(this.options.printDate?.(value) ?? value.getTime());
    if (value instanceof StreamBody) return this.composite(value.bytes());
    if (value instanceof Uint8Array) return `"${Buffer.from(value).toString('base64')}"`;
    if (value instanceof MapEntry) return this.object([[value.key, value.value]]);
    if (value instanceof Error) return this.object([['message', value.message]]);
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === 'function') return this.write(toJSON.call(value));
    if (Symbol.iterator in value) return this.array(value as Iterable<unknown>);
    return this.object(Object.entries(value));
  }

  private array(items: Iterable<unknown>): string {
    const { pretty, itemsOnLines } = this.options;
    const outer = this.indent;
    if (pretty && itemsOnLines) this.indent += '  ';
    const space = !pretty ? '' : itemsOnLines ? this.indent : ' ';
    let text = '';
    for (const item of items) text += (text === '' ? space : `,${space}`) + this.write(item);
    this.indent = outer;
    return `[${text}${itemsOnLines ? this.closing(text) : space}]`;
  }

  private object(entries: [unknown, unknown][]): string {
    const { pretty, itemsOnLines, omit, sortKeys } = this.options;
    if (sortKeys) entries.sort(([a], [b]) => (printValue(a) < printValue(b) ? -1 : 1));
    const outer = this.indent;
    if (pretty) this.indent += '  ';
    const space = pretty ? this.indent : '';
    const colon = !pretty ? ':' : itemsOnLines ? ': ' : ' : ';
    let text = '';
    for (const [key, value] of entries) {
      if (omit?.(value)) continue;
      text +=
        (text === '' ? space : `,${space}`) + quote(printValue(key)) + colon + this.write(value);
    }
    this.indent = outer;
    return `{${text}${this.closing(text)}}`;
  }

  private closing(content: string): string {
    if (!this.options.pretty) return '';
    if (content !== '') return this.indent;
    return this.options.itemsOnLines ? '' : ' ';
  }
}
