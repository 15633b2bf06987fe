import { isUtf8 } from 'node:buffer';
import { Fault } from '../fault.js';

/* Strict readers: Buffer.from alone skips what it does not understand. Each gives undefined for a fault. */

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
// How many characters the last group of eight can have.
const BASE32_ENDINGS = [0, 2, 4, 5, 7];

export function fromHex(text: string): Buffer | undefined {
  return text.length % 2 === 0 && !/[^\da-f]/i.test(text) ? Buffer.from(text, 'hex') : undefined;
}

function digitsOf(text: string): string {
  const compact = text.replace(/\s/g, '');
  let end = compact.length;
  while (compact[end - 1] === '=') end--;
  return compact.slice(0, end);
}

/** Either alphabet, with or without padding and line breaks. */
export function fromBase64(text: string): Buffer | undefined {
  const digits = digitsOf(text);
  if (digits.length % 4 === 1 || /[^\w+/-]/.test(digits)) return undefined;
  return Buffer.from(digits, 'base64');
}

/** Regroups a stream of bits, and hands on each whole group. Gives the bits left over. */
function regroup(
  groups: Iterable<number>,
  from: number,
  to: number,
  emit: (group: number) => void,
): { rest: number; bits: number } {
  let rest = 0;
  let bits = 0;
  for (const group of groups) {
    rest = (rest << from) | group;
    for (bits += from; bits >= to; rest &= (1 << bits) - 1) emit(rest >> (bits -= to));
  }
  return { rest, bits };
}

export function toBase32(bytes: Buffer): string {
  const output = Buffer.alloc(Math.ceil(bytes.length / 5) * 8, '=');
  let length = 0;
  const emit = (group: number): void => {
    output[length++] = BASE32.charCodeAt(group);
  };
  const { rest, bits } = regroup(bytes, 8, 5, emit);
  if (bits > 0) emit(rest << (5 - bits));
  return output.toString('latin1');
}

export function fromBase32(text: string): Buffer | undefined {
  const digits = digitsOf(text);
  if (!BASE32_ENDINGS.includes(digits.length % 8) || /[^A-Za-z2-7]/.test(digits)) return undefined;
  const groups = Buffer.from(digits.toUpperCase()).map((code) => code - (code < 65 ? 24 : 65));
  const output = Buffer.alloc(Math.floor((digits.length * 5) / 8));
  let length = 0;
  regroup(groups, 5, 8, (byte) => (output[length++] = byte));
  return output;
}

export function utf8Of(bytes: Uint8Array, fault = 'the result is not UTF-8 text.'): string {
  if (!isUtf8(bytes)) throw new Fault(fault);
  return Buffer.from(bytes).toString();
}
