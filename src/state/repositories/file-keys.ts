import fs from 'node:fs';
import path from 'node:path';
import type { Service } from '../../core/consumer.js';
import { toException } from '../../core/java/exceptions.js';
import { UserError } from '../../core/problems.js';
import { LocalKeys } from '../memory.js';

const lineOf = (key: string): string =>
  key === '' ? '\\e' : key.replace(/[\r\n\0]/g, (mark) => JSON.stringify(mark).slice(1, -1));

function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return bytes.toString('latin1');
  }
}

/** Camel's file of keys, one a line, for one process. A key is written once it is confirmed. */
export class FileKeys extends LocalKeys implements Service {
  private lines = new Set<string>();
  private size = 0;

  constructor(
    private readonly file: string,
    private readonly largest: number,
    private readonly dropped: number,
  ) {
    super();
  }

  start(): void {
    try {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      fs.appendFileSync(this.file, '', { mode: 0o600 });
      const bytes = fs.readFileSync(this.file);
      const text = decode(bytes);
      if (text.includes('\0')) throw new Error('it is not UTF-8 text');
      this.lines = new Set(text.split(/[\r\n]+/).filter(Boolean));
      this.size = bytes.length;
      // What an editor saved may not take appended lines.
      if (!bytes.equals(this.content())) this.rewrite();
    } catch (error) {
      throw new UserError(`Cannot use the key file ${this.file}: ${toException(error).message}.`);
    }
  }

  protected remember(key: string): void {
    const line = lineOf(key);
    if (this.lines.has(line)) return;
    fs.appendFileSync(this.file, `${line}\n`, { mode: 0o600 });
    this.lines.add(line);
    this.size += Buffer.byteLength(line) + 1;
    if (this.largest <= 0 || this.size <= this.largest) return;
    this.lines = new Set([...this.lines].slice(Math.min(this.dropped, this.lines.size - 1)));
    this.rewrite();
  }

  isConfirmed(key: string): boolean {
    return this.lines.has(lineOf(key));
  }

  protected remove(key: string): void {
    if (this.lines.delete(lineOf(key))) this.rewrite();
  }

  private content(): Buffer {
    return Buffer.from([...this.lines, ''].join('\n'));
  }

  private rewrite(): void {
    const content = this.content();
    fs.writeFileSync(`${this.file}.new`, content, { mode: 0o600, flush: true });
    fs.renameSync(`${this.file}.new`, this.file);
    this.size = content.length;
  }
}
