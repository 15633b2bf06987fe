import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { LoadError } from '../../core/problems.js';
import { type Folder, nameOnlyOf } from './folder.js';
import { factsOf, type FoundFile, previewFor } from './found-file.js';
import type { FileOptions } from './options.js';

type SortValue = string | number;

interface SortKey {
  readonly of: (file: FoundFile) => Promise<SortValue>;
  readonly direction: number;
}

export type Sorter = <File extends FoundFile>(files: File[]) => Promise<File[]>;

function builtInKey(name: string, folder: Folder): SortKey['of'] | undefined {
  if (name === 'file:name') return (file) => Promise.resolve(file.name);
  if (name === 'file:onlyname') return (file) => Promise.resolve(nameOnlyOf(file.name));
  if (name === 'file:modified') return async (file) => (await factsOf(folder, file))?.modified ?? 0;
  if (name !== 'file:size' && name !== 'file:length') return undefined;
  return async (file) => (await factsOf(folder, file))?.size ?? 0;
}

function sorterBy(keys: readonly SortKey[]): Sorter {
  return async (files) => {
    const rows = [];
    for (const file of files) {
      const values: SortValue[] = [];
      for (const key of keys) values.push(await key.of(file));
      rows.push({ file, values });
    }
    rows.sort((a, b) => {
      for (let index = 0; index < keys.length; index++) {
        const [one, other] = [a.values[index] as SortValue, b.values[index] as SortValue];
        if (one !== other) return (one < other ? -1 : 1) * (keys[index] as SortKey).direction;
      }
      return 0;
    });
    return rows.map(({ file }) => file);
  };
}

export function preSorter({ preSort }: FileOptions, folder: Folder): Sorter | undefined {
  const of = builtInKey(`file:${preSort.replace('-', '').replace('true', 'name')}`, folder);
  return of && sorterBy([{ of, direction: preSort.startsWith('-') ? -1 : 1 }]);
}

/** `sortBy` and `shuffle`. */
export async function sorter(
  { sortBy, shuffle, charset }: FileOptions,
  folder: Folder,
  endpoint: EndpointContext,
): Promise<Sorter | undefined> {
  if (shuffle) return sorterBy([{ of: () => Promise.resolve(Math.random()), direction: 1 }]);
  if (!sortBy) return undefined;

  async function expressionKey(name: string): Promise<SortKey['of']> {
    const where = { option: 'sortBy' };
    if (endpoint.dynamic) {
      const message = 'A computed URI can sort only by file:name, onlyname, size or modified.';
      throw new LoadError('invalid-value', message, where);
    }
    const expression = name.includes('${') ? name : `\${${name}}`;
    const model = await endpoint.inline('simple', { expression }, where);
    const [evaluate, preview] = [endpoint.expression(model), previewFor(model, folder, charset)];
    return async (file) => {
      const exchange = await preview(file);
      const value = exchange && (await evaluate(exchange));
      return typeof value === 'number' ? value : (toText(value) ?? '');
    };
  }

  const keys: SortKey[] = [];
  for (const group of sortBy.split(';').filter((part) => part.trim() !== '')) {
    const [, flags = '', text = ''] = /^((?:reverse:|ignoreCase:)*)(.*)$/s.exec(group.trim()) ?? [];
    const name = /^\$\{([^{}]*)\}$/.exec(text)?.[1] ?? text;
    const of = builtInKey(name, folder) ?? (await expressionKey(name));
    const folded: SortKey['of'] = async (file) => {
      const value = await of(file);
      return typeof value === 'string' ? value.toLowerCase() : value;
    };
    keys.push({
      of: flags.includes('ignoreCase') ? folded : of,
      direction: flags.includes('reverse') ? -1 : 1,
    });
  }
  return sorterBy(keys);
}
