import { JavaException } from '../../core/java/exceptions.js';
import { isMap, isPlainMap, mapEntries, mapGet, mapHas, mapPut } from '../../core/java/maps.js';
import { printValue } from '../../core/java/print.js';
import { classNameOf } from '../../core/java/types.js';
import type { Pieces } from './ast.js';
import { type Input, type Reader, textOf } from './conditions.js';

export interface Run {
  readonly input: Input;
  readonly found: unknown[];
  /** The path asked for something that is not there. */
  missed: boolean;
}

/** Takes one segment from a value, and hands each result on. `at` is only kept for AS_PATH_LIST. */
export type Walk = (value: unknown, run: Run, at: string) => void;

/** What a segment knows of its place in the path. */
export interface Place {
  readonly next: Walk;
  readonly isLast: boolean;
  /** One value at most arrives here, so that a value of the wrong kind is a fault. */
  readonly isDefinite: boolean;
  readonly requireProperties: boolean;
  readonly leafToNull: boolean;
  readonly tracksPaths: boolean;
  readonly miss: (run: Run, reason: string, className?: string) => void;
}

/** Undefined if the map lacks it. */
export function fieldOf(value: unknown, name: string): unknown {
  if (isPlainMap(value)) return Object.hasOwn(value, name) ? (value[name] ?? null) : undefined;
  return isMap(value) && mapHas(value, name) ? mapGet(value, name) : undefined;
}

function expect(kind: string, value: unknown, run: Run, place: Place): void {
  if (place.isDefinite) place.miss(run, `expected ${kind} but found ${classNameOf(value)}`);
}

export function names(written: readonly Pieces[], place: Place): Walk {
  const { next, isLast, requireProperties, tracksPaths } = place;
  const texts = written.map((pieces) => textOf(pieces));
  const absent = isLast && place.leafToNull ? null : undefined;
  const mustExist = requireProperties || (place.isDefinite && texts.length === 1);
  const merges = isLast && texts.length > 1;
  return (value, run, at) => {
    if (!isMap(value)) return expect('an object', value, run, place);
    const merged = merges ? {} : undefined;
    for (const text of texts) {
      const name = text(run.input);
      let field = fieldOf(value, name);
      if (field === undefined) field = absent;
      if (field === undefined) {
        if (mustExist) place.miss(run, `there is no property '${name}'`);
      } else if (merged) mapPut(merged, name, field);
      else next(field, run, tracksPaths ? `${at}['${name}']` : at);
    }
    if (merged) next(merged, run, `${at}['${texts.map((text) => text(run.input)).join("', '")}']`);
  };
}

function numberOf(pieces: Pieces): (input: Input) => number {
  const [first] = pieces;
  if (typeof first === 'string') return () => Number(first);
  const text = textOf(pieces);
  return (input) => {
    const written = text(input).trim();
    if (/^-?\d+$/.test(written)) return Number(written);
    const message = `"${written.slice(0, 50)}" is not an array index`;
    throw new JavaException('com.jayway.jsonpath.InvalidPathException', message);
  };
}

function item(list: unknown[], index: number, run: Run, at: string, place: Place): void {
  if (index >= -list.length && index < list.length)
    place.next(list.at(index) ?? null, run, place.tracksPaths ? `${at}[${index}]` : at);
}

export function indexes(written: readonly Pieces[], place: Place): Walk {
  const numbers = written.map(numberOf);
  return (value, run, at) => {
    if (!Array.isArray(value)) return expect('an array', value, run, place);
    for (const number of numbers) item(value, number(run.input), run, at, place);
  };
}

/** As in Jayway, a slice with both ends takes each index between them: `[1:-1]` is empty. */
export function slice(from: Pieces | undefined, to: Pieces | undefined, place: Place): Walk {
  const [first, last] = [from && numberOf(from), to && numberOf(to)];
  return (value, run, at) => {
    if (!Array.isArray(value)) return expect('an array', value, run, place);
    const { length } = value;
    let start = Math.max(first?.(run.input) ?? 0, -length);
    let end = Math.min(last?.(run.input) ?? length, length);
    if (!last && start < 0) start += length;
    if (!first && end < 0) end += length;
    for (let index = start; index < end; index++) item(value, index, run, at, place);
  };
}

function eachChild(value: unknown, run: Run, at: string, next: Walk, tracksPaths: boolean): void {
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++)
      next(value[index] ?? null, run, tracksPaths ? `${at}[${index}]` : at);
  } else if (isMap(value)) {
    for (const [key, field] of mapEntries(value))
      next(field ?? null, run, tracksPaths ? `${at}['${printValue(key)}']` : at);
  }
}

export function wildcard({ next, tracksPaths }: Place): Walk {
  return (value, run, at) => eachChild(value, run, at, next, tracksPaths);
}

export function filter(holds: Reader<boolean>, place: Place): Walk {
  const test: Walk = (value, run, at) => {
    if (holds(value, run.input)) place.next(value, run, at);
  };
  return (value, run, at) => {
    if (Array.isArray(value)) eachChild(value, run, at, test, place.tracksPaths);
    else if (isMap(value)) test(value, run, at);
    else if (place.isDefinite) {
      const reason = `a filter needs an array or object, but found ${classNameOf(value)}`;
      place.miss(run, reason, 'InvalidPathException');
    }
  };
}

/** Hands on every array and object, at any depth, that `suits` the next segment. */
export function scan(suits: Reader<boolean>, { next, tracksPaths }: Place): Walk {
  const visit: Walk = (value, run, at) => {
    if (typeof value !== 'object' || value === null) return;
    if (suits(value, run.input)) next(value, run, at);
    eachChild(value, run, at, visit, tracksPaths);
  };
  return visit;
}
