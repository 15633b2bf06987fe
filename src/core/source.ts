/** A file's text, under the name that the user knows it by. */
export class SourceFile {
  private lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
    /** Absolute; absent for text that came from no file. */
    readonly path?: string,
  ) {}

  /** Line and column of an offset, both counted from 1. */
  locate(offset: number): { line: number; column: number } {
    const starts = this.starts();
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] as number) + 1 };
  }

  lineText(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1], starts[line]).replace(/\r?\n$/, '');
  }

  private starts(): number[] {
    return (this.lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1),
    ]);
  }
}

export interface Position {
  readonly file: SourceFile;
  readonly offset: number;
  readonly length: number;
}

/** `orders.yaml:14` */
export function fileAndLine({ file, offset }: Position): string {
  return `${file.name}:${file.locate(offset).line}`;
}

/**
 * The place of a piece of a value, given the place of the whole. Quotes, escapes, indentation and
 * placeholders make the value differ from its source, so the piece is searched for.
 */
export function narrow(at: Position, value: string, offset: number, length = 1): Position {
  const source = at.file.text.slice(at.offset, at.offset + at.length);
  const verbatim = source.indexOf(value);
  if (verbatim >= 0) return { file: at.file, offset: at.offset + verbatim + offset, length };
  const [piece = ''] = value.slice(offset, offset + length).split('\n');
  if (piece === '') return at;
  let found = -1;
  for (let earlier = value.slice(0, offset).split(piece).length; earlier > 0; earlier--) {
    const next = source.indexOf(piece, found + 1);
    if (next < 0) break;
    found = next;
  }
  return found < 0 ? at : { file: at.file, offset: at.offset + found, length: piece.length };
}

interface Places {
  readonly self: Position;
  readonly fields: ReadonlyMap<string | number, Position>;
}

// Beside the model rather than in it, so that options stay plain data.
const places = new WeakMap<object, Places>();

export function rememberPlaces(value: object, self: Position, fields: Places['fields']): void {
  places.set(value, { self, fields });
}

/** Where an object or list of checked options was written, or one of its fields. */
export function placeOf(value: object, field?: string | number): Position | undefined {
  const known = places.get(value);
  return (field === undefined ? undefined : known?.fields.get(field)) ?? known?.self;
}

/** Whether the user wrote this option, as opposed to its having a default. */
export function wasWritten(options: object, field: string): boolean {
  return places.get(options)?.fields.has(field) ?? false;
}
