import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapEntries } from '../../core/java/maps.js';
import type { Path, Segment } from './ast.js';
import {
  compileCondition,
  compileOperand,
  type InnerPaths,
  type Reader,
  textOf,
} from './conditions.js';
import { FUNCTIONS, NoSuchItem } from './functions.js';
import * as walks from './segments.js';

export const PATH_OPTIONS = [
  'DEFAULT_PATH_LEAF_TO_NULL',
  'ALWAYS_RETURN_LIST',
  'AS_PATH_LIST',
  'SUPPRESS_EXCEPTIONS',
  'REQUIRE_PROPERTIES',
] as const;

export type PathOptions = ReadonlySet<string>;

function givesOne(segment: Segment, isLast: boolean): boolean {
  if (segment.kind === 'names') return isLast || segment.names.length === 1;
  return segment.kind === 'indexes' ? segment.indexes.length === 1 : segment.kind === 'call';
}

/** The first segment that may give several values; -1 if there is none. */
const firstIndefinite = ({ segments }: Path): number =>
  segments.findIndex((each, index) => !givesOne(each, index === segments.length - 1));

const isDefinite = (path: Path): boolean => firstIndefinite(path) < 0;

function failure(path: Path, reason: string, className = 'PathNotFoundException'): JavaException {
  const message = `No results for path: ${path.text}${reason && ` (${reason})`}`;
  return new JavaException(`com.jayway.jsonpath.${className}`, message);
}

/** A path that throws where it finds nothing, unless the options say otherwise. */
export function compilePath(path: Path, options: PathOptions): Reader {
  const suppresses = options.has('SUPPRESS_EXCEPTIONS');
  const read = reader(path, options, suppresses ? 'ignore' : 'throw');
  const givesList = options.has('ALWAYS_RETURN_LIST') || options.has('AS_PATH_LIST');
  return (current, input) => {
    const value = read(current, input);
    if (value !== undefined) return givesList && isDefinite(path) ? [value] : value;
    if (suppresses) return givesList ? [] : null;
    throw failure(path, '');
  };
}

type OnMiss = 'throw' | 'ignore' | 'absent';

function reader(path: Path, options: PathOptions, onMiss: OnMiss): Reader {
  const { segments, relative } = path;
  const last = segments.at(-1);
  if (last?.kind === 'call' && segments[0]?.kind === 'scan')
    return overScan(path, last, options, onMiss);
  const fixed = fixedNames(path);
  const walk = walker(path, options, onMiss);
  const single = isDefinite(path);
  const general: Reader = (current, input) => {
    const run: walks.Run = { input, found: [], missed: false };
    walk(relative ? current : input.root, run, '$');
    if (run.missed && onMiss === 'absent') return undefined;
    return single ? run.found[0] : run.found;
  };
  if (!fixed || options.has('AS_PATH_LIST')) return general;
  const explains = onMiss === 'throw' || options.has('DEFAULT_PATH_LEAF_TO_NULL');
  return (current, input) => {
    let value = relative ? current : input.root;
    for (const name of fixed) value = walks.fieldOf(value, name);
    return value === undefined && explains ? general(current, input) : value;
  };
}

/** Most paths are a row of plain names, which need no walk. */
function fixedNames({ segments }: Path): string[] | undefined {
  const names = segments.map((segment) => {
    const pieces = segment.kind === 'names' && segment.names.length === 1 && segment.names[0];
    return pieces && pieces.length === 1 && pieces[0];
  });
  return names.every((name) => typeof name === 'string') ? names : undefined;
}

/** A function after `$..name` takes all that the scan found, and `length()` counts their children. */
function overScan(
  path: Path,
  { name, args }: Segment & { kind: 'call' },
  options: PathOptions,
  onMiss: OnMiss,
): Reader {
  const scanned = reader({ ...path, segments: path.segments.slice(0, -1) }, options, onMiss);
  const call = caller({ kind: 'call', name, args }, innerPaths(options));
  const counts = name === 'length' || name === 'size';
  const children = (value: unknown): unknown[] =>
    Array.isArray(value) ? value : isMap(value) ? mapEntries(value) : [];
  return (current, input) => {
    const found = (scanned(current, input) ?? []) as unknown[];
    return call(counts ? found.flatMap(children) : found, input);
  };
}

function innerPaths(options: PathOptions): InnerPaths {
  const forValues = new Set([...options].filter((name) => name === 'DEFAULT_PATH_LEAF_TO_NULL'));
  return (path, role) => {
    if (role === 'existence') return reader(path, new Set(['REQUIRE_PROPERTIES']), 'absent');
    if (!options.has('SUPPRESS_EXCEPTIONS')) return reader(path, forValues, 'absent');
    const read = reader(path, forValues, 'ignore');
    return (current, input) => read(current, input) ?? null;
  };
}

function caller({ name, args }: Segment & { kind: 'call' }, inner: InnerPaths): Reader {
  const call = FUNCTIONS.get(name) ?? (() => null);
  const readers = args.map((operand) => compileOperand(operand, inner));
  return (value, input) =>
    call(
      value,
      readers.map((read) => read(value, input)),
    );
}

function walker(path: Path, options: PathOptions, onMiss: OnMiss): walks.Walk {
  const tracksPaths = options.has('AS_PATH_LIST');
  const inner = innerPaths(options);
  const miss: walks.Place['miss'] = (run, reason, className) => {
    if (onMiss === 'throw') throw failure(path, reason, className);
    run.missed = true;
  };
  const branchesAt = firstIndefinite(path);
  const keep: walks.Walk = (value, run, at) => void run.found.push(tracksPaths ? at : value);
  return path.segments.reduceRight((next, segment, index) => {
    const place: walks.Place = {
      next,
      isLast: index === path.segments.length - 1,
      isDefinite: branchesAt < 0 || index <= branchesAt,
      requireProperties: options.has('REQUIRE_PROPERTIES'),
      leafToNull: options.has('DEFAULT_PATH_LEAF_TO_NULL'),
      tracksPaths,
      miss,
    };
    if (segment.kind !== 'scan') return walkOf(segment, place, inner);
    const takesAnyMap = place.leafToNull && index === path.segments.length - 2;
    return walks.scan(suiting(path.segments[index + 1], inner, takesAnyMap), place);
  }, keep);
}

function walkOf(segment: Segment, place: walks.Place, inner: InnerPaths): walks.Walk {
  switch (segment.kind) {
    case 'names':
      return walks.names(segment.names, place);
    case 'indexes':
      return walks.indexes(segment.indexes, place);
    case 'slice':
      return walks.slice(segment.from, segment.to, place);
    case 'filter':
      return walks.filter(compileCondition(segment.condition, inner), place);
    case 'call': {
      const call = caller(segment, inner);
      return (value, run, at) => {
        try {
          place.next(call(value, run.input), run, at);
        } catch (error) {
          if (place.isDefinite || !(error instanceof NoSuchItem)) throw error;
        }
      };
    }
    default:
      return walks.wildcard(place);
  }
}

function suiting(
  segment: Segment | undefined,
  inner: InnerPaths,
  takesAnyMap: boolean,
): Reader<boolean> {
  if (segment?.kind === 'filter') return compileCondition(segment.condition, inner);
  if (segment?.kind !== 'names' || takesAnyMap) return () => true;
  const names = segment.names.map((pieces) => textOf(pieces));
  return (value, input) => names.every((name) => walks.fieldOf(value, name(input)) !== undefined);
}
