import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { foreignLineOf, refuseOtherCodePages, UTF8_CHARACTERS } from './code-pages.js';
import { JavaException } from './java/exceptions.js';

type Iconv = typeof import('iconv-lite');
let loadedIconv: Iconv | undefined;

// Loaded at first need, and without waiting, since conversions are synchronous.
const iconv = (): Iconv => (loadedIconv ??= createRequire(import.meta.url)('iconv-lite') as Iconv);

const ALIASES = new Map(
  Object.entries({
    iso88591: 'latin1',
    '88591': 'latin1',
    l1: 'latin1',
    usascii: 'ascii',
    unicode: 'utf16',
    unicodebigunmarked: 'utf16be',
    unicodelittleunmarked: 'utf16le',
    ms932: 'shiftjis',
  }),
);
const BUILT_IN = new Set(['utf8', 'latin1', 'ascii', 'utf16', 'utf16le', 'utf16be']);

function canonical(charset: string): string {
  if (charset === 'UTF-8' || charset === 'utf-8') return 'utf8';
  const name = charset.toLowerCase().replace(/^x-|[^a-z\d]/g, '');
  return ALIASES.get(name) ?? name;
}

/** Whether this is a character set, by any of Java's names for it. */
export function isKnownCharset(charset: string): boolean {
  const name = canonical(charset);
  return (
    BUILT_IN.has(name) ||
    (!/^(hex|base64|binary|internal)$/.test(name) && iconv().encodingExists(name))
  );
}

function known(charset: string): string {
  if (isKnownCharset(charset)) return canonical(charset);
  throw new JavaException(
    'java.io.UnsupportedEncodingException',
    `Unknown character set: ${charset}`,
  );
}

function decodeBigEndian(bytes: Buffer): string {
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString('utf16le');
}

/** As Java decodes: a UTF-8 byte order mark stays, and plain UTF-16 is big-endian unless marked. */
export function decode(bytes: Buffer, charset = 'UTF-8'): string {
  const name = known(charset);
  if (name === 'utf8' || name === 'latin1' || name === 'utf16le') return bytes.toString(name);
  if (name === 'ascii') return bytes.toString('latin1').replace(/[\x80-\xff]/g, '\ufffd');
  if (name === 'utf16be') return decodeBigEndian(bytes);
  if (name !== 'utf16') return iconv().decode(bytes, name);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le', 2);
  return decodeBigEndian(bytes).replace(/^\ufeff/, '');
}

/** A character that the set lacks becomes `?`, as in Java. */
export function encode(text: string, charset = 'UTF-8'): Buffer {
  const name = known(charset);
  if (name === 'utf8' || name === 'utf16le') return Buffer.from(text, name);
  if (name === 'latin1') return Buffer.from(text.replace(/[\u0100-\u{10ffff}]/gu, '?'), name);
  if (name === 'ascii') return Buffer.from(text.replace(/[\x80-\u{10ffff}]/gu, '?'), name);
  if (name === 'utf16be') return Buffer.from(text, 'utf16le').swap16();
  if (name === 'utf16') return Buffer.from(text && `\ufeff${text}`, 'utf16le').swap16();
  return iconv().encode(text, name);
}

/** Decodes text that arrives in pieces, which may end within a character. */
export function streamDecoder(charset: string): {
  write(bytes: Buffer): string;
  end(): string | undefined;
} {
  return iconv().getDecoder(known(charset));
}

const SNIFFED_BYTES = 512;

/** UTF-16 shows by its mark, or by the zero bytes beside its ASCII characters. */
function sniffUtf16(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'UTF-16LE';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'UTF-16BE';
  if (bytes[0] !== 0 && bytes[1] !== 0 && (bytes[0] ?? 0) < 0x80 && (bytes[1] ?? 0) >= 0x09)
    return undefined;
  const end = Math.min(bytes.length, SNIFFED_BYTES) & ~1;
  let lead = 0;
  for (let at = 0; at < end; at += 2) lead += Number(bytes[at + 1] === 0) - Number(bytes[at] === 0);
  if (Math.abs(lead) * 8 <= end) return undefined;
  return lead > 0 ? 'UTF-16LE' : 'UTF-16BE';
}

/** The character set of a file that declares none. With `isStart`, the bytes may end within a character. */
export function detectCharset(bytes: Buffer, isStart = false): string {
  const wide = sniffUtf16(bytes);
  if (wide !== undefined) return wide;
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'UTF-8';
  for (let cut = 0; cut <= (isStart ? 3 : 0); cut++) {
    if (isUtf8(cut === 0 ? bytes : bytes.subarray(0, -cut))) return 'UTF-8';
  }
  return 'windows-1252';
}

export function withoutBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** The character set that an XML declaration names. */
export function xmlEncodingOf(text: string): string | undefined {
  return /^<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(text.slice(0, SNIFFED_BYTES))?.[1];
}

function declaredXmlCharset(bytes: Buffer): string | undefined {
  const declared = xmlEncodingOf(bytes.toString('latin1', 0, SNIFFED_BYTES));
  // Editors convert a file to or from Unicode without mending its declaration.
  const holds =
    declared !== undefined && !/^(utf|ucs|(us-)?ascii)/i.test(declared) && isKnownCharset(declared);
  return holds ? declared : undefined;
}

/** Whether bytes that are not all UTF-8 are that in the main, with a few others pasted in. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  const pieces = bytes.toString('latin1').split(UTF8_CHARACTERS);
  const highBytes = (side: number): number =>
    pieces
      .filter((_, index) => index % 2 === side)
      .join('')
      .replace(/[^\x80-\xff]+/g, '').length;
  return highBytes(1) > 2 * highBytes(0);
}

function decodeMixed(bytes: Buffer): string {
  if (!isMostlyUtf8(bytes)) return decode(bytes, 'windows-1252');
  return bytes
    .toString('latin1')
    .split(UTF8_CHARACTERS)
    .map((piece, index) =>
      decode(Buffer.from(piece, 'latin1'), index % 2 ? 'UTF-8' : 'windows-1252'),
    )
    .join('');
}

export const isUtf8Name = (charset: string): boolean => /^utf-?8$/i.test(charset);

/** For text that was decoded as UTF-8: fails where the decoder put U+FFFD for other bytes. */
export function refuseDamagedUtf8(text: string, bytes: () => Buffer): void {
  const at = text.indexOf('\ufffd');
  if (at < 0 || isUtf8(bytes())) return;
  const message = `Line ${text.slice(0, at).split('\n').length} is not UTF-8, though the message says so. Correct its charset, or the CamelCharsetName header.`;
  throw new JavaException('java.nio.charset.MalformedInputException', message);
}

function decodeUndeclared(bytes: Buffer, checkCodePage?: (bytes: Buffer) => void): string {
  const declared = declaredXmlCharset(bytes);
  if (declared !== undefined) return decode(bytes, declared);
  const charset = detectCharset(bytes);
  if (charset !== 'windows-1252') return withoutBom(decode(bytes, charset));
  checkCodePage?.(bytes);
  return decodeMixed(bytes);
}

/** Decodes a file by its XML declaration, or else as UTF-8, UTF-16 or Windows-1252. */
export function decodeSavedText(bytes: Buffer): string {
  return decodeUndeclared(bytes);
}

/** As `decodeSavedText`, for a message: text in another code page fails instead of coming out garbled. */
export function decodeDocument(bytes: Buffer): string {
  return decodeUndeclared(bytes, refuseOtherCodePages);
}

/** As `decodeSavedText`, for a file whose text goes into messages. `refuse` gets what is wrong with it. */
export function decodeDataFile(bytes: Buffer, refuse: (complaint: string) => Error): string {
  return decodeUndeclared(bytes, () => {
    const line = foreignLineOf(bytes);
    if (line !== undefined)
      throw refuse(`is neither UTF-8 nor Windows-1252, at line ${line}. Save it as UTF-8`);
  });
}
