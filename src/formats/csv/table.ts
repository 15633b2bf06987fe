import { JavaException } from '../../core/java/exceptions.js';
import { HEAD_ROWS, isBlank, mapMaker, titleRows } from '../table-head.js';
import { DECIMAL_COMMA_NUMBER, detectDelimiter } from './delimiters.js';
import type { Dialect } from './dialect.js';
import type { CsvOptions } from './options.js';
import { csvFailure, type CsvRecord, CsvScanner } from './scanner.js';

const SAMPLED_CHARACTERS = 8192;

export interface CsvReading {
  readonly options: CsvOptions;
  readonly dialect: Dialect;
  readonly longestRecord: number;
}

/** The rows of a file, after whatever stands above them. */
export class CsvTable implements Iterator<unknown> {
  readonly names: readonly string[] | undefined;

  private readonly scanner: CsvScanner;
  private readonly ahead: { record: CsvRecord; line: number }[] = [];
  private readonly toMap: ((record: CsvRecord) => unknown) | undefined;
  /** Semicolons that no option announced: the file's numbers may be spelt another way too. */
  private readonly doubtsNumbers: boolean;
  /** Columns past this one have an empty name, as a spreadsheet writes for cells once used. */
  private namedColumns = Infinity;

  constructor(
    pieces: Iterable<string>,
    private readonly reading: CsvReading,
  ) {
    const { options, dialect, longestRecord } = reading;
    const given = options.headerDisabled ? undefined : options.header;
    const usesMaps = options.useMaps || options.useOrderedMaps;
    const hasHeader =
      options.skipHeaderRecord || (!given && (usesMaps || options.captureHeaderRecord));
    const start = startOf(pieces[Symbol.iterator](), options.skipLines ?? 0);
    const isOpen = options.delimiter === undefined && ['DEFAULT', 'EXCEL'].includes(options.format);
    const delimiter = isOpen
      ? (start.announced ?? detectDelimiter(start.sample, start.isWhole, dialect, hasHeader))
      : dialect.delimiter;
    this.doubtsNumbers = isOpen && delimiter === ';';
    this.scanner = new CsvScanner(
      start.pieces,
      delimiter === dialect.delimiter ? dialect : { ...dialect, delimiter },
      longestRecord,
      start.line,
    );
    const found = hasHeader ? this.header() : undefined;
    this.names =
      given ??
      (found && (usesMaps || options.captureHeaderRecord) ? this.checked(found) : undefined);
    this.toMap = usesMaps
      ? mapMaker(columnsOf(this.names ?? [], options.ignoreHeaderCase))
      : undefined;
  }

  next(): IteratorResult<unknown> {
    const value = this.row();
    return value === undefined ? { done: true, value } : { done: false, value };
  }

  /** A list or a map; undefined at the end. */
  row(): unknown {
    const early = this.ahead.length > 0 ? this.ahead.shift() : undefined;
    const record = early?.record ?? this.scanner.next();
    if (record === undefined) return undefined;
    const line = early?.line ?? this.scanner.recordLine;
    if (this.reading.options.decimalComma) withDecimalPoints(record);
    else if (this.doubtsNumbers) refuseDecimalCommas(record, line);
    if (record.length > this.namedColumns && !record.slice(this.namedColumns).every(isBlank))
      throw unnamedColumn(`line ${line} has a value past column ${this.namedColumns}`);
    return this.toMap ? this.toMap(record) : record;
  }

  private header(): CsvRecord | undefined {
    const { ahead, scanner } = this;
    if (this.reading.options.skipLines !== undefined) return scanner.next();
    for (let record; ahead.length < HEAD_ROWS && (record = scanner.next());)
      ahead.push({ record, line: scanner.recordLine });
    const { count, certain } = titleRows(ahead.map(({ record }) => record));
    const header = ahead.splice(0, count + 1).at(-1);
    if (certain || !header) return header?.record;
    throw csvFailure(
      `The first line of this CSV has fewer values than line ${header.line}. If it is a title, set skipLines: ${header.line - 1}; if it is the header, set skipLines: 0.`,
    );
  }

  private checked(header: CsvRecord): string[] {
    const names = header.map((name) => name ?? '');
    if (this.reading.dialect.allowMissingColumnNames || !names.some(isBlank)) return names;
    this.namedColumns = names.findIndex(isBlank);
    if (names.slice(this.namedColumns).every(isBlank)) return names.slice(0, this.namedColumns);
    throw unnamedColumn(`column ${this.namedColumns + 1} has none`);
  }
}

function unnamedColumn(detail: string): JavaException {
  const message = `A header name is missing: ${detail}. Name the column, or set allowMissingColumnNames.`;
  return new JavaException('java.lang.IllegalArgumentException', message);
}

interface Start {
  /** The text from the table's first line on. */
  readonly pieces: Iterator<string>;
  readonly line: number;
  readonly sample: string;
  readonly isWhole: boolean;
  /** From a first line such as `sep=;`, which Excel reads. */
  readonly announced: string | undefined;
}

function startOf(source: Iterator<string>, skipLines: number): Start {
  let text = '';
  let isWhole = false;
  const fill = (): boolean => {
    while (text.length < SAMPLED_CHARACTERS && !isWhole) {
      const piece = source.next();
      if (piece.done) isWhole = true;
      else text += piece.value;
    }
    return text !== '';
  };
  let line = 1;
  while (fill() && line <= skipLines) {
    // A last CR waits for the next piece, which may start with its LF.
    const end = (isWhole ? /\r\n?|\n/ : /\r\n|\r(?!$)|\n/).exec(text);
    if (end) line++;
    text = end ? text.slice(end.index + end[0].length) : isWhole ? '' : text.slice(-1);
  }
  const hint = /^sep=([^\w\r\n"])(\r\n?|\n)/i.exec(text);
  if (hint) text = text.slice(hint[0].length);
  const first = [text].values();
  const next = (): IteratorResult<string> => {
    const piece = first.next();
    return piece.done ? source.next() : piece;
  };
  return {
    pieces: { next },
    line: hint ? line + 1 : line,
    sample: text.slice(0, SAMPLED_CHARACTERS),
    isWhole: text.length < SAMPLED_CHARACTERS,
    announced: hint?.[1],
  };
}

/** Of two columns with one name, the later counts. */
function columnsOf(names: readonly string[], ignoreCase: boolean): [string, number][] {
  const columns = new Map<string, [string, number]>();
  for (const [index, name] of names.entries()) {
    const key = ignoreCase ? name.toLowerCase() : name;
    columns.set(key, [columns.get(key)?.[0] ?? name, index]);
  }
  const keys = ignoreCase ? [...columns.keys()].sort() : [...columns.keys()];
  return keys.map((key) => columns.get(key) as [string, number]);
}

function withDecimalPoints(record: CsvRecord): void {
  for (const [index, value] of record.entries())
    if (value !== null && DECIMAL_COMMA_NUMBER.test(value))
      record[index] = value.replace(/[.\s]/g, '').replace(',', '.');
}

function refuseDecimalCommas(record: CsvRecord, line: number): void {
  const index = record.findIndex((value) => value !== null && DECIMAL_COMMA_NUMBER.test(value));
  if (index < 0) return;
  throw csvFailure(
    `This CSV has semicolons, and value ${index + 1} of line ${line} looks like a number with a decimal comma. Set decimalComma: true to read it with a point, or delimiter: ";" to keep it as written.`,
  );
}
