import type { Exchange } from '../../core/exchange.js';
import { dateFormat } from '../../core/java/dates.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapEntries, mapOf } from '../../core/java/maps.js';
import { EACH, fieldsOf, type Path, parsePath, valueAt } from '../../support/params/paths.js';
import {
  type Reference,
  referenceReader,
  type ValueReader,
} from '../../support/params/references.js';
import { hideValue, isSecret } from '../../support/params/secrecy.js';
import { PatternDate, readIsoDate } from '../../support/params/values.js';
import { within } from '../faults.js';
import type { Blank, OutputOptions, WriteOptions } from './options.js';
import { compileOrdering, type Ordering } from './ordering.js';

/** The field or element is left out. */
export const OMIT = Symbol('omit');
/** Null was asked for, as opposed to an absent value that is kept. */
export const NULL = Symbol('null');

const REPLACEMENTS = { omit: OMIT, empty: '', null: NULL } as const;

interface Own {
  format?: string | undefined;
  ordering?: Ordering | undefined;
  ifNull?: Blank | undefined;
  ifEmpty?: Blank | undefined;
}

export const nameOf = (reference: Reference): string =>
  'path' in reference ? fieldsOf(reference.path) || 'body' : reference.name;

/** The values that a step writes, after their `format`, `orderBy`, `ifNull` and `ifEmpty`. */
export class Outputs {
  private readonly own = new Map<string, Own>();

  constructor(private readonly step: WriteOptions) {}

  /** Takes an entry's options, and gives its parameter's path. */
  add(entry: OutputOptions): Path {
    const { format, orderBy, ifNull, ifEmpty } = entry;
    const name = within(entry, 'name', () => parsePath(entry.name));
    if (format !== undefined) within(entry, 'format', () => dateFormat(format));
    this.extend(fieldsOf(name), { format, ifNull, ifEmpty });
    if (orderBy !== undefined) {
      const list = name.includes(EACH) ? name.slice(0, name.lastIndexOf(EACH)) : name;
      const ordering = within(entry, 'orderBy', () => compileOrdering(orderBy));
      this.extend(fieldsOf(list), { ordering });
    }
    return name;
  }

  private extend(fields: string, more: Own): void {
    const given = Object.entries(more).filter(([, value]) => value !== undefined);
    this.own.set(fields, { ...this.own.get(fields), ...Object.fromEntries(given) });
  }

  /** A value that stands within text. */
  value(reference: Reference): ValueReader {
    if (reference.kind !== 'parameter') return referenceReader(reference);
    const { path } = reference;
    const root = String(path[0]);
    const isArranged = [...this.own].some(
      ([fields, { format, ordering }]) =>
        (format ?? ordering) && `${fields}.`.startsWith(`${root}.`),
    );
    if (!isArranged) return ({ variables }) => valueAt(variables.getByKey(root), path, 1);
    return (exchange) =>
      valueAt(this.arranged(exchange.variables.getByKey(root), root, exchange), path, 1);
  }

  /** A value that is a whole field or element: it may also be OMIT or NULL. */
  field(reference: Reference): ValueReader {
    const read = this.value(reference);
    const fields = nameOf(reference);
    const asksNothing = ({ ifNull = 'keep', ifEmpty = 'keep' }: Own): boolean =>
      ifNull === 'keep' && ifEmpty === 'keep';
    if ([this.step, ...this.own.values()].every(asksNothing)) return read;
    return (exchange) => this.settled(read(exchange), fields, exchange);
  }

  /** Applies `ifNull` and `ifEmpty` to a value, and to the parameters within it. */
  settled(value: unknown, fields: string, exchange: Exchange, applies = true): unknown {
    if (value === null || value === '') {
      const option = value === null ? 'ifNull' : 'ifEmpty';
      const blank = applies ? (this.own.get(fields)?.[option] ?? this.step[option]) : 'keep';
      return blank === 'keep' ? value : REPLACEMENTS[blank];
    }
    const inner = (item: unknown, name: string): unknown => {
      // What an `object` parameter holds is not declared, and passes as it is.
      const isDeclared = this.own.has(name) || exchange.transaction.parameterLogs?.has(name);
      const settled = this.settled(item, name, exchange, isDeclared === true);
      return settled === NULL ? null : settled;
    };
    if (Array.isArray(value))
      return value.map((item) => inner(item, fields)).filter((item) => item !== OMIT);
    if (!isMap(value)) return value;
    const entries = mapEntries(value).map(
      ([key, item]) => [key, inner(item, `${fields}.${String(key)}`)] as const,
    );
    return mapOf(entries.filter(([, item]) => item !== OMIT));
  }

  private arranged(value: unknown, fields: string, exchange: Exchange): unknown {
    const { format, ordering } = this.own.get(fields) ?? {};
    if (Array.isArray(value))
      return (ordering?.(value) ?? value).map((item) => this.arranged(item, fields, exchange));
    if (isMap(value)) {
      const entries = mapEntries(value);
      return mapOf(
        entries.map(([key, item]) => [
          key,
          this.arranged(item, `${fields}.${String(key)}`, exchange),
        ]),
      );
    }
    if (format === undefined || value === null || value === undefined || value === '') return value;
    const date = typeof value === 'string' ? readIsoDate(value) : value;
    if (date instanceof Date) {
      const formatted = new PatternDate(date.getTime(), format);
      if (isSecret(exchange.transaction, fields)) hideValue(exchange.transaction, formatted);
      return formatted;
    }
    const message = `${fields} is not a date, so it takes no format. Declare it with type: date.`;
    throw new JavaException('java.lang.IllegalArgumentException', message);
  }
}
