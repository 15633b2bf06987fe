import type { Log } from '../core/log.js';
import type { Position, SourceFile } from '../core/source.js';
import { MASK } from '../support/logging/masks.js';

/** The masked lines around a place in a file. */
export interface Excerpt {
  readonly file: string;
  readonly line: number;
  readonly firstLine: number;
  readonly lines: readonly string[];
}

const LONGEST_LINE = 300;
const SHORTEST_SECRET = 3;

export class SourceView {
  private readonly masked = new WeakMap<SourceFile, string[]>();
  private readonly secrets = new Set<string>();

  constructor(private readonly log: Log) {}

  hide(secrets: Iterable<string>): void {
    for (const secret of secrets) if (secret.length >= SHORTEST_SECRET) this.secrets.add(secret);
  }

  excerpt({ file, offset }: Position, before: number, after: number): Excerpt {
    const { line } = file.locate(offset);
    const firstLine = Math.max(1, line - before);
    const lines = (file.text === '' ? [] : this.linesOf(file))
      .slice(firstLine - 1, line + after)
      .map((text) =>
        [...this.secrets].reduce((rest, secret) => rest.replaceAll(secret, MASK), text),
      )
      .map((text) => text.slice(0, LONGEST_LINE));
    return { file: file.name, line, firstLine, lines };
  }

  /** A secret may span lines, as a key does, and yet each line must keep its number. */
  private linesOf(file: SourceFile): string[] {
    let lines = this.masked.get(file);
    if (lines) return lines;
    const written = file.text.trimEnd().split(/\r?\n/);
    const whole = this.log.mask(file.text.trimEnd()).split(/\r?\n/);
    const surviving = new Set(whole);
    const alone = (line: string): string => {
      const masked = this.log.mask(line);
      return surviving.has(masked) ? masked : `${/^\s*/.exec(line)?.[0]}${MASK}`;
    };
    lines = whole.length === written.length ? whole : written.map(alone);
    this.masked.set(file, lines);
    return lines;
  }
}
