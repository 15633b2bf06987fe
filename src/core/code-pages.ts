import { JavaException } from './java/exceptions.js';

/*
 * Any bytes can be read as Windows-1252, so only spelling tells that they were meant otherwise.
 * All text here holds one character a byte.
 */

export const UTF8_CHARACTERS =
  /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;

/** The letters from outside ASCII that may stand side by side, for each Western language. */
const ALPHABETS = [
  /^[äöüß]*$/i,
  /^[æøåäö]*$/i,
  /^[õäöü]{0,3}$/i,
  /^[áéíóúýþæöð]{0,3}$/i,
  /^[àâçèéêëîïôùû]{0,3}$/i,
  /^[áéíóúñü]*$/i,
  /^[àáãçéêíóõú]{0,3}$/i,
  /^[àèéìòù]{0,3}$/i,
];
// The five that are spared are Š, Ž, š, ž and Ÿ.
const NO_LETTER = /(?![\x8a\x8e\x9a\x9e\x9f])[\x80-\xbf×÷]/g;
const RARE_SIGN = /[\x83\x86-\x89\x98\xa2-\xaa\xac\xad\xaf\xb1-\xba\xbc-\xbe×÷]/g;
const SIGNS_OF_A_KIND = /^[\x80£¥¢¤¼½¾¹²³]+$/;
const ASCII_LETTER = /[a-z]/i;
// Shift JIS leads with bytes that Windows-1252 has for rare signs, or for nothing.
const JAPANESE = /[\x81\x8d\x8f\x90\x9d]|[\x82\x83][^][\x82\x83]/;
// Polish ł, ą and ż read as signs that no Western word holds.
const POLISH = /[a-z]{2}[³¹¿][a-z]|[a-z][³¹¿][a-z]{2}|^.?.?£[óê]/i;

function isForeign(run: string, before: string, after: string): boolean {
  const inUtf8 = UTF8_CHARACTERS.exec(run)?.[0].length ?? 0;
  if (inUtf8 >= Math.max(run.length - 1, 2)) return false;
  if (run.length < 3 && POLISH.test(before + run + after)) return true;
  // Katakana often has an ASCII byte second.
  if (run === '\x83' && after[1] === run) return true;
  if (run.length === 1) return false;
  if (JAPANESE.test(run) && inUtf8 < run.length / 2) return true;
  const letters = run.replace(NO_LETTER, '');
  // Chinese and Korean take two bytes a character, many of which are rare signs in Windows-1252.
  const signs = new Set(run.match(RARE_SIGN)).size;
  const isPairs = run.length % 2 === 0 && !SIGNS_OF_A_KIND.test(run);
  if (run.length > 3 && (letters ? signs > 1 : signs > 2 && isPairs)) return true;
  if (ALPHABETS.some((alphabet) => alphabet.test(letters))) return false;
  // A Western word has ASCII letters too; a Cyrillic, Greek, Hebrew, Arabic or Asian one has none.
  const isWord = !ASCII_LETTER.test(before.slice(-1) + after.charAt(0));
  return new Set(letters).size >= (isWord ? 2 : 4);
}

/** The first line that cannot be Western text, counted from 1. */
export function foreignLineOf(bytes: Buffer): number | undefined {
  const raw = bytes.toString('latin1');
  for (const { 0: run, index } of raw.matchAll(/[\x80-\xff]{2,}|[³¹¿\x83]/g)) {
    const end = index + run.length;
    if (isForeign(run, raw.slice(Math.max(index - 2, 0), index), raw.slice(end, end + 2)))
      return raw.slice(0, index).split('\n').length;
  }
  return undefined;
}

/** Without `isStart`, the bytes are a later piece of the text. */
export function refuseOtherCodePages(bytes: Buffer, isStart = true): void {
  const line = foreignLineOf(bytes);
  if (line === undefined) return;
  const message = `${isStart ? `Line ${line}` : 'The text'} is neither UTF-8 nor Windows-1252. Save it as UTF-8, or name its character set in the CamelCharsetName header.`;
  throw new JavaException('java.nio.charset.MalformedInputException', message);
}
