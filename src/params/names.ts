import * as z from 'zod';
import type { RouteContext } from '../core/context.js';
import type { Exchange } from '../core/exchange.js';
import { isMap, mapEntries, mapGet, mapOf, mapPut, mapRemove } from '../core/java/maps.js';
import type { StepModel } from '../core/model.js';
import { fileAndLine, placeOf, type Position } from '../core/source.js';
import { fieldsOf, type Path, parsePath } from '../support/params/paths.js';
import { BUILT_IN_NAMES } from '../support/params/references.js';
import { allNames } from '../support/params/spelling.js';
import { invalid, within } from './faults.js';

export const LOG_OPTION = z
  .enum(['masked', 'visible', 'secret'])
  .default('masked')
  .describe('How far the log may show the value.');

const RESERVED = new Set([
  ...['length', 'null', 'true', 'false', 'header', 'headers', 'body', 'exchangeProperty'],
  ...['variable', ...BUILT_IN_NAMES],
]);
const BRANCHES = new Set(['choice', 'filter']);

/** Whether formulas would take this name for something else. */
export const isReserved = (name: string): boolean => RESERVED.has(name);

/** A parameter's name: fields and lists, starting with a field. */
export function parseName(entry: { name?: string | undefined }): Path {
  const path = within(entry, 'name', () => parsePath(entry.name ?? ''));
  if (typeof path[0] === 'string' && !path.some((segment) => typeof segment === 'number'))
    return path;
  throw invalid(entry, 'name', 'A name looks like amount, payer.name or lines[].sku.');
}

interface Declaration {
  readonly at: Position;
  readonly step: StepModel | undefined;
  readonly inBranch: boolean;
}

/** Warns about a name that formulas cannot refer to, or that the route has declared before. */
export function checkName(route: RouteContext, entry: object, name: Path): void {
  const where = { in: entry, option: 'name' };
  const [first] = name;
  if (isReserved(String(first))) {
    const message = `The name "${String(first)}" has a meaning of its own in formulas. Choose another.`;
    route.warn('suspicious', message, where);
  }
  allNames(route).add(String(first));
  const declared = route.local(`params ${route.info.id}`, () => new Map<string, Declaration>());
  const fields = fieldsOf(name);
  const step = route.ancestors.at(-1);
  const inBranch = route.ancestors.some((ancestor) => BRANCHES.has(ancestor.name));
  const earlier = declared.get(fields);
  declared.set(fields, { at: placeOf(entry, 'name') ?? route.at, step, inBranch });
  if (!earlier) return;
  // A handler overwrites a value on purpose, and two branches may each declare the same name.
  const isMeant = inBranch && (earlier.inBranch || step?.name === 'deriveParams');
  if (isMeant && earlier.step !== step) return;
  const message = `The parameter "${fields}" is declared twice; also at ${fileAndLine(earlier.at)}.`;
  route.warn('suspicious', message, where);
}

/** Keeps a value under `a.b.c`, or removes it if absent. Maps are copied, as exchanges share them. */
export function storeParameter(
  exchange: Exchange,
  fields: readonly string[],
  value: unknown,
): void {
  const { variables } = exchange;
  const name = fields[0] as string;
  const stored = fields.length === 1 ? value : withField(variables.get(name), fields, 1, value);
  if (stored === null || stored === undefined) variables.delete(name);
  else variables.setByKey(name, name, stored);
}

function withField(old: unknown, fields: readonly string[], at: number, value: unknown): unknown {
  const name = fields[at];
  if (name === undefined) return value ?? null;
  const inner = withField(isMap(old) ? mapGet(old, name) : null, fields, at + 1, value);
  if (inner === null && !isMap(old)) return null;
  const copy = mapOf(isMap(old) ? mapEntries(old) : []);
  if (inner === null) mapRemove(copy, name);
  else mapPut(copy, name, inner);
  return copy;
}
