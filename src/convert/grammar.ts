import grammar from './camel-grammar.json' with { type: 'json' };

/* What Camel's own schema says, also of the names that camelts lacks. */

export type Group = 'steps' | 'languages' | 'formats' | 'elements';

export interface CamelChild {
  /** Absent for an element that holds only text. */
  readonly type: string | undefined;
  readonly repeats: boolean;
}

export interface CamelType {
  readonly name: string;
  readonly attributes: readonly string[];
  /** In the schema's order. `#steps`, `#languages` and `#formats` stand for any of their kind. */
  readonly children: ReadonlyMap<string, CamelChild>;
  readonly hasText: boolean;
  /** For some attributes, their values with spaces between. */
  readonly enums: Readonly<Partial<Record<string, string>>>;
}

interface WrittenType {
  attributes: string;
  children: string;
  text?: boolean;
  enums?: CamelType['enums'];
}

const TYPES: Readonly<Record<string, WrittenType>> = grammar.types;

function own<T>(table: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

const parsed = new Map<string, CamelType>();

export function camelType(name: string | undefined): CamelType | undefined {
  const written = own(TYPES, name ?? '');
  if (name === undefined || !written) return undefined;
  let type = parsed.get(name);
  if (type) return type;
  const words = (text: string): string[] => text.split(' ').filter(Boolean);
  const children = words(written.children).map((word) => {
    const [key = '', inner = ''] = word.replace('*', '').split(':');
    return [key, { type: inner === '' ? undefined : inner, repeats: word.endsWith('*') }] as const;
  });
  type = {
    name,
    attributes: words(written.attributes),
    children: new Map(children),
    hasText: written.text ?? false,
    enums: written.enums ?? {},
  };
  parsed.set(name, type);
  return type;
}

export function camelNames(group: Group): string[] {
  return Object.keys(grammar[group]).filter((name) => name !== 'camel' && name !== 'route');
}

export function camelTypeIn(group: Group, name: string): CamelType | undefined {
  return camelType(own<string>(grammar[group], name));
}

/** The options in the path of a component's URI, as in `host:port/directoryName`. */
export function camelPath(scheme: string): string | undefined {
  return own<string>(grammar.paths, scheme);
}
