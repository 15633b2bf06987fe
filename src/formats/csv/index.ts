import { andThen, ensure, repeat } from '../../core/awaitable.js';
import { encode } from '../../core/charsets.js';
import { declaredCharsetOf, toDocumentText } from '../../core/convert.js';
import { defineFormat } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapEntries, mapGet } from '../../core/java/maps.js';
import { classNameOf, isLazySequence } from '../../core/java/types.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { Spool } from '../../support/bodies/spool.js';
import { textChunksOf } from '../../support/bodies/text-chunks.js';
import { LazyList } from '../../support/expressions/lazy-list.js';
import { csvRecord } from '../limits.js';
import { spooledBody } from '../output.js';
import { dialectOf } from './dialect.js';
import { csvOptions } from './options.js';
import { CsvTable } from './table.js';
import { recordWriter } from './writer.js';

const WRITTEN_AT_ONCE = 64 * 1024;
const HEADER_RECORD = 'CamelCsvHeaderRecord';

function notRows(what: string, value: unknown): JavaException {
  const message = `CSV is written from a map, or a list of maps or lists, but ${what} is ${classNameOf(value)}.`;
  return new JavaException('org.apache.camel.NoTypeConversionAvailableException', message);
}

function rowsOf(body: unknown): Iterator<unknown> {
  if (isMap(body)) return [body].values();
  if (Array.isArray(body) || body instanceof Set || isLazySequence(body))
    return (body as Iterable<unknown>)[Symbol.iterator]();
  throw notRows('the body', body);
}

function valuesOf(row: unknown, header: readonly string[] | undefined): readonly unknown[] {
  if (Array.isArray(row)) return row;
  if (row instanceof Set) return [...(row as Set<unknown>)];
  if (!isMap(row)) throw notRows('a row', row);
  return header
    ? header.map((name) => mapGet(row, name))
    : mapEntries(row).map(([, value]) => value);
}

export const csv = defineFormat({
  name: 'csv',
  summary: 'Reads delimited text into lists or maps of text, and writes them back.',
  example: `- unmarshal:
    csv: {useMaps: true}
- marshal:
    csv: {header: "id,name", delimiter: ";", escapeFormulas: true}`,
  options: csvOptions,
  marshal(options, route) {
    const lineOf = recordWriter(dialectOf(options), options);
    const header = options.headerDisabled ? undefined : options.header;
    const headerLine = header && !options.skipHeaderRecord ? lineOf(header) : '';
    const limits = bodyLimits(route);
    return (exchange) => {
      const rows = rowsOf(exchange.body);
      const declared = declaredCharsetOf(exchange);
      const spool = new Spool(limits);
      let charset = declared;
      let pending = headerLine;
      const writeRow = (): boolean => {
        const row = rows.next();
        if (!row.done) pending += lineOf(valuesOf(row.value, header));
        if (!row.done && pending.length < WRITTEN_AT_ONCE) return true;
        spool.write(encode(pending, charset));
        pending = '';
        // Only the first piece may carry a byte order mark.
        if (charset && /^utf-?16$/i.test(charset)) charset = 'UTF-16BE';
        return !row.done;
      };
      return ensure(
        () =>
          andThen(repeat(writeRow), () => {
            exchange.body = spooledBody(spool, exchange, declared);
          }),
        () => {
          spool.discard();
        },
      );
    };
  },
  unmarshal(options, route) {
    const reading = {
      options,
      dialect: dialectOf(options),
      longestRecord: route.setting(csvRecord),
    };
    if (options.lazyLoad)
      return (exchange) => {
        const pieces = textChunksOf(exchange.body, exchange);
        const open = (): CsvTable => new CsvTable(pieces(), reading);
        if (options.captureHeaderRecord)
          exchange.headers.set(HEADER_RECORD, [...(open().names ?? [])]);
        exchange.body = new LazyList(open);
      };
    return (exchange) => {
      const table = new CsvTable([toDocumentText(exchange.body, exchange) ?? ''], reading);
      const rows: unknown[] = [];
      const readRow = (): boolean => {
        const row = table.row();
        return row !== undefined && rows.push(row) > 0;
      };
      return andThen(repeat(readRow), () => {
        if (options.captureHeaderRecord)
          exchange.headers.set(HEADER_RECORD, [...(table.names ?? [])]);
        exchange.body = rows;
      });
    };
  },
});
