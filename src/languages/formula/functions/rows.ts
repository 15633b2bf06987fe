import { isMap, type JavaMap, mapEntries, mapGet, mapOf, mapPut } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { exactOf, parameterText } from '../../../support/params/values.js';
import { Fault } from '../fault.js';
import { calculated } from '../kinds.js';

export function fieldOf(row: unknown, field: string): unknown {
  return isMap(row) ? mapGet(row, field) : null;
}

export function rowAt(row: unknown, index: number): JavaMap {
  if (isMap(row)) return row;
  throw new Fault(`element ${index} of the list has no fields.`);
}

export function withField(row: JavaMap, field: string, value: unknown): JavaMap {
  const copy = mapOf(mapEntries(row));
  mapPut(copy, field, value);
  return copy;
}

/** The same for equal numbers, such as 5 and 5.0. */
export function keyOf(value: unknown): string | null {
  const number = isNumber(value) && !Number.isSafeInteger(value) ? exactOf(value) : undefined;
  return value === null ? null : parameterText(number ? calculated(number) : value);
}
