import { Decimal, type JavaNumber, toDouble } from '../../../core/java/numbers.js';
import { javaTrim } from '../../../core/java/string-methods.js';
import { asLong, BigInteger } from './number-types.js';
import { failure } from './values.js';

/* Text to numbers, with the messages of Java's NumberFormatException. */

function notANumber(message: string): never {
  throw failure('NumberFormatException', message);
}

const forInput = (text: string, radix = 10): string =>
  `For input string: "${text}"${radix === 10 ? '' : ` under radix ${radix}`}`;

/** Java reads the digits of every script. Unicode has each ten in a row, from zero. */
const withAsciiDigits = (text: string): string =>
  text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    let zero = digit.charCodeAt(0);
    while (/\p{Nd}/u.test(String.fromCharCode(zero - 1))) zero--;
    return digit.length > 1 ? digit : String((digit.charCodeAt(0) - zero) % 10);
  });

const DIGITS_PER_GROUP = 9;

function bigIntegerFault(text: string, radix: number): string {
  if (/^[+-]?$/.test(text)) return 'Zero length BigInteger';
  if (/.[+-]/s.test(text)) return 'Illegal embedded sign character';
  const digits = text.replace(/^[+-]?0*/, '');
  if (radix !== 10) return `"${text}" is no number of radix ${radix}`;
  // Java reads groups of digits, counted from the right, and names the first faulty one.
  const after = digits.length - 1 - digits.search(/\D/);
  const end = digits.length - (after - (after % DIGITS_PER_GROUP));
  return forInput(digits.slice(Math.max(0, end - DIGITS_PER_GROUP), end));
}

function wholeOf(text: string, radix: number): bigint | undefined {
  if (radix === 10) return /^[+-]?\d+$/.test(text) ? BigInt(text) : undefined;
  const [, sign, digits] = /^([+-]?)([\da-z]+)$/i.exec(text) ?? [];
  const values = Array.from(digits ?? '', (digit) => parseInt(digit, 36));
  if (!digits || values.some((value) => value >= radix)) return undefined;
  const whole = values.reduce((total, value) => total * BigInt(radix) + BigInt(value), 0n);
  return sign === '-' ? -whole : whole;
}

export function parseWhole(text: string, bits?: 8 | 16 | 32 | 64, radix = 10): JavaNumber {
  const whole = wholeOf(text, radix) ?? wholeOf(withAsciiDigits(text), radix);
  if (bits === undefined) return new BigInteger(whole ?? notANumber(bigIntegerFault(text, radix)));
  if (whole === undefined || BigInt.asIntN(Math.max(32, bits), whole) !== whole)
    return notANumber(forInput(text, radix));
  if (BigInt.asIntN(bits, whole) !== whole)
    notANumber(`Value out of range. Value:"${text}" Radix:${radix}`);
  return bits < 64 ? Number(whole) : asLong(whole);
}

const DOUBLE = /^([+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?))[dDfF]?$/;
const SECOND_POINT = /^[+-]?\d*\.\d*\./;

export function parseDouble(given: string): JavaNumber {
  const text = javaTrim(given);
  const plain = DOUBLE.exec(text)?.[1];
  if (plain !== undefined) return toDouble(Number(plain));
  if (text === '') notANumber('empty String');
  return notANumber(SECOND_POINT.test(text) ? 'multiple points' : forInput(text));
}

function decimalFault(text: string): string {
  if (SECOND_POINT.test(text)) return 'Character array contains more than one decimal point.';
  const rest = text.replace(/^[+-]?\d*(?:\.\d*)?/, '');
  if (/^[^eE]/.test(rest))
    return `Character ${rest.charAt(0)} is neither a decimal digit number, decimal point, nor "e" notation exponential mark.`;
  if (text === '' || /^.[+-]?$/.test(rest)) return `The number is cut short: "${text}"`;
  const exponent = rest.replace(/^.[+-]?0*/, '');
  if (exponent.length > 10) return 'Too many nonzero exponent digits.';
  if (/\D/.test(exponent)) return 'Not a digit.';
  return /^[+-]?\.?\d/.test(text) ? `The exponent of ${text} is too large` : 'No digits found.';
}

export const parseDecimal = (text: string): Decimal =>
  Decimal.parse(text) ?? Decimal.parse(withAsciiDigits(text)) ?? notANumber(decimalFault(text));
