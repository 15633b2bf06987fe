import { isMap, mapEntries, mapOf } from '../../core/java/maps.js';
import { isNumber, parseNumber, printNumber } from '../../core/java/numbers.js';
import { Decimal } from '../../core/java/decimal.js';
import { ExactNumber, parameterText, PatternDate } from '../../support/params/values.js';
import { Fault } from './fault.js';

export interface Entry {
  readonly value: unknown;
  /** It came from a secret parameter, and stays secret for whoever reads it. */
  readonly isSecret: boolean;
}

const FORMAT_VERSION = 1;

/** Lists and maps are copied, so that no route changes what another has cached. */
export function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isMap(value)) return value ?? null;
  return mapOf(mapEntries(value).map(([key, item]) => [key, copyOf(item)]));
}

/** What JSON would lose becomes an object with one tag. */
function pack(value: unknown): unknown {
  if (value === null || typeof value === 'boolean' || Number.isSafeInteger(value)) return value;
  if (Array.isArray(value)) return value.map(pack);
  if (isMap(value)) return { map: mapEntries(value).map((entry) => entry.map(pack)) };
  if (value instanceof Decimal) return { decimal: value.toString() };
  if (isNumber(value)) return { number: printNumber(value) };
  if (!(value instanceof Date)) return value === undefined ? null : parameterText(value);
  return { time: value.getTime(), pattern: (value as PatternDate).pattern };
}

interface Tagged {
  readonly map?: readonly (readonly [unknown, unknown])[];
  readonly decimal?: string;
  readonly number?: string;
  readonly time: number;
  readonly pattern?: string;
}

function unpack(packed: unknown): unknown {
  if (Array.isArray(packed)) return packed.map(unpack);
  if (typeof packed !== 'object' || packed === null) return packed;
  const { map, decimal, number, time, pattern } = packed as Tagged;
  if (map) return mapOf(map.map(([key, item]) => [unpack(key), unpack(item)]));
  if (decimal !== undefined) return ExactNumber.read(decimal) ?? Decimal.parse(decimal);
  if (number !== undefined) return parseNumber(number) ?? Number(number);
  return new PatternDate(time, pattern);
}

/** An entry as text, for a store that other processes read. */
export function writeEntry({ value, isSecret }: Entry): string {
  return JSON.stringify({ version: FORMAT_VERSION, isSecret, value: pack(value) });
}

export function readEntry(text: string): Entry {
  const { version, isSecret, value } = JSON.parse(text) as Entry & { version: unknown };
  if (version === FORMAT_VERSION) return { isSecret, value: unpack(value) };
  throw new Fault('another version of camelts wrote this entry. Set it again.');
}
