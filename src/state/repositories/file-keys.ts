import fs from 'node:fs';
import path from 'node:path';
import type { Service } from '../../core/consumer.js';
import { toException } from '../../core/java/exceptions.js';
import { UserError } from '../../core/problems.js';
import type { ClaimResult, Keys } from '../store.js';

const lineOf = (key: string): string => key.replaceAll('\r', '\\r').replaceAll('\n', '\\n');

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
export class FileKeys implements Keys, Service {
  private lines = new Set<string>();
  private readonly claimed = new Set<string>();
  private size = 0;

  constructor(
    private readonly file: string,
    private readonly largest: number,
    private readonly dropped: number,
  ) {}

  start(): void {
    try {
      fs.mkdirSync(path.dirname(this.file), { recursive: true });
      fs.appendFileSync(this.file, '', { mode: 0o600 });
      const bytes = fs.readFileSync(this.file);
      const text = decode(bytes);
      if (text.includes('\0') && !text.endsWith('\n')) throw new Error('it is not a text file');
      this.lines = new Set(text.split(/[\r\n]+/).filter(Boolean));
      this.size = bytes.length;
      // What an editor saved may not take appended lines.
      if (!bytes.equals(this.content())) this.rewrite();
    } catch (error) {
      throw new UserError(`Cannot use the key file ${this.file}: ${toException(error).message}.`);
    }
  }

  claim(key: string): ClaimResult {
    if (this.isConfirmed(key)) return 'confirmed';
    if (this.claimed.has(key)) return 'busy';
    this.claimed.add(key);
    return 'claimed';
  }

  confirm(key: string): void {
    this.claimed.delete(key);
    const line = lineOf(key);
    if (this.lines.has(line)) return;
    fs.appendFileSync(this.file, `${line}\n`, { mode: 0o600 });
    this.lines.add(line);
    this.size += Buffer.byteLength(line) + 1;
    if (this.largest <= 0 || this.size <= this.largest) return;
    this.lines = new Set([...this.lines].slice(Math.min(this.dropped, this.lines.size - 1)));
    this.rewrite();
  }

  release(key: string): void {
    this.claimed.delete(key);
  }

  isConfirmed(key: string): boolean {
    return this.lines.has(lineOf(key));
  }

  forget(key: string): void {
    this.claimed.delete(key);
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
