import { isMap, mapEntries } from '../core/java/maps.js';
import { isIntegral, isNumber } from '../core/java/numbers.js';
import { capitalized } from '../core/words.js';
import { EACH, fieldsOf, type Path, printPath } from '../support/params/paths.js';
import { parameterText, readIsoDate } from '../support/params/values.js';
import { XML_TEXT } from './media.js';
import { isReserved } from './names.js';
import type { Document } from './read/documents.js';

/** An entry of `readParams`, with its options in the order in which they are printed. */
export interface Suggestion {
  readonly name: string;
  readonly path: string;
  readonly type?: string;
  readonly format?: string;
  readonly log?: 'secret';
}

export interface Declared {
  readonly name: Path;
  readonly path: Path;
}

/** The paths of the leaves of a sample, each with the values that stand there. */
type Leaf = readonly [path: Path, values: readonly unknown[]];

/** A parameter for each leaf of the sample that is not declared yet. */
export function suggestParameters(
  { root, notation }: Document,
  declared: readonly Declared[],
  isSecret: (key: string, text: string) => boolean,
): Suggestion[] {
  const isTyped = notation === 'json';
  const names = new Names(declared);
  const isDeclared = (path: Path): boolean =>
    declared.some(
      (one) =>
        one.path.every((segment, at) => segment === path[at]) &&
        (isTyped || one.path.length === path.length),
    );
  return leavesOf([root], [], isTyped)
    .filter(([path]) => path.length > 0 && !isDeclared(path))
    .map(([path, values]) => {
      const key = path.findLast((segment) => typeof segment === 'string') ?? '';
      const secret = [...values, ''].some((value) => isSecret(key, parameterText(value)));
      const options = secret ? { log: 'secret' as const } : guessType(values, isTyped);
      return { name: printPath(names.forLeaf(path)), path: printPath(path), ...options };
    });
}

/** `nodes` is all that stands at this path, over every element of the lists around it. */
function leavesOf(nodes: readonly unknown[], path: Path, isTyped: boolean): Leaf[] {
  // In XML a list of one looks like a single element, so one list makes all the others lists.
  if (nodes.some(Array.isArray)) {
    const elements = (isTyped ? nodes.filter(Array.isArray) : nodes).flat();
    return leavesOf(elements, [...path, EACH], isTyped);
  }
  const fields = new Map<string, unknown[]>();
  const values = nodes.filter((node) => node !== null && !isMap(node));
  for (const [key, value] of nodes.filter(isMap).flatMap((map) => mapEntries(map))) {
    const name = String(key);
    if (name === XML_TEXT && !isTyped) values.push(value);
    else if (fields.has(name)) fields.get(name)?.push(value);
    else fields.set(name, [value]);
  }
  const inner = [...fields].flatMap(([name, items]) => leavesOf(items, [...path, name], isTyped));
  const hasText = !isTyped && values.some((value) => value !== '');
  if (fields.size > 0) return hasText ? [[path, values], ...inner] : inner;
  return [[path, nodes.some(isMap) ? nodes : values]];
}

function guessType(values: readonly unknown[], isTyped: boolean): Partial<Suggestion> {
  const all = (fits: (value: unknown) => boolean): boolean =>
    values.length > 0 && values.every(fits);
  const reads = (pattern: RegExp) => (value: unknown) =>
    typeof value === 'string' && pattern.test(value);
  if (values.some(isMap)) return { type: 'object' };
  // Leading zeros or many digits mean a code, not an amount.
  if (all(isTyped ? isIntegral : reads(/^-?(?:0|[1-9]\d{0,8})$/))) return { type: 'integer' };
  if (all(isTyped ? isNumber : reads(/^-?(?:0|[1-9]\d{0,8}|(?:0|[1-9]\d*)?\.\d+)$/)))
    return { type: 'float' };
  if (all(isTyped ? (value) => typeof value === 'boolean' : reads(/^(?:true|false)$/)))
    return { type: 'boolean' };
  if (!all((value) => readIsoDate(parameterText(value)) !== undefined)) return {};
  if (all(reads(/^\d{4}-\d\d-\d\d$/))) return { type: 'date', format: 'yyyy-MM-dd' };
  return all(reads(/^\d{4}-\d\d-\d\dT/)) ? { type: 'date' } : {};
}

/** Short names that differ: the field's own, else with its parents' before it, else with a number. */
class Names {
  private readonly taken = new Set<string>();
  /** The name of each list, by its path. */
  private readonly lists = new Map<string, Path>();

  constructor(declared: readonly Declared[]) {
    for (const { name, path } of declared) {
      name.forEach((_, at) => this.taken.add(fieldsOf(name.slice(0, at + 1))));
      const [names = [], paths = []] = [name, path].map(listsOn);
      if (names.length !== paths.length || name.at(-1) === EACH) continue;
      paths.forEach((list, at) => this.lists.set(printPath(list), names[at] ?? []));
    }
  }

  forLeaf(path: Path): Path {
    const list = listsOn(path).reduce<Path>((outer, inner) => this.forList(outer, inner), []);
    const holdsFields = [...this.taken].some((name) => name.startsWith(`${fieldsOf(list)}.`));
    return path.at(-1) === EACH && !holdsFields ? list : this.unique(list, path);
  }

  private forList(outer: Path, path: Path): Path {
    const key = printPath(path);
    const name = this.lists.get(key) ?? [
      ...(path.at(-2) === EACH ? outer : this.unique(outer, path)),
      EACH,
    ];
    this.lists.set(key, name);
    return name;
  }

  private unique(list: Path, path: Path): Path {
    const words = path.filter((segment) => typeof segment === 'string');
    const candidates = words.map((_, count) => identifier(words.slice(-count - 1)));
    const [shortest = 'items'] = candidates;
    for (let attempt = 0; ; attempt++) {
      const word =
        candidates[attempt] ?? `${shortest}${attempt === 0 ? '' : attempt - words.length + 2}`;
      const name = [...list, word];
      if (this.taken.has(fieldsOf(name)) || (list.length === 0 && isReserved(word))) continue;
      this.taken.add(fieldsOf(name));
      return name;
    }
  }
}

/** `a[]` and `a[].b[]` for `a[].b[].c`. */
function listsOn(path: Path): Path[] {
  return path.flatMap((segment, at) => (segment === EACH ? [path.slice(0, at + 1)] : []));
}

function identifier(words: readonly string[]): string {
  const [first = 'field', ...rest] = words.join(' ').match(/[\p{L}\p{N}_]+/gu) ?? [];
  const name = first + rest.map(capitalized).join('');
  return /^\d/.test(name) ? `field${name}` : name;
}
