import type { ComponentDefinition, Definition } from '../core/definitions.js';
import type { DefinitionKind, Vocabulary } from '../core/plugins.js';
import { describeShape } from '../dsl/fields.js';
import { ROUTE_OPTIONS } from '../dsl/read-route.js';
import { builtInKamelet, builtInNames } from '../support/kamelets/catalog.js';
import { type OptionRow, optionRows } from './option-rows.js';

export const SECTIONS = [
  'steps',
  'components',
  'languages',
  'formats',
  'elements',
  'kamelets',
  'beans',
] as const;

export type Section = (typeof SECTIONS)[number];

/** What the reference says of one name, in the docs and in the terminal alike. */
export interface Entry {
  readonly section: Section;
  readonly name: string;
  readonly summary: string;
  /** For a component: its URI's form and its roles. */
  readonly usage?: string | undefined;
  readonly options: readonly OptionRow[];
  /** JVM tuning options, accepted with a warning. */
  readonly noEffect: readonly string[];
  readonly example?: string | undefined;
}

const ROUTE: Definition = {
  name: 'route',
  summary: 'Takes messages from an endpoint through a list of steps. A bare `from` is a route too.',
  example:
    '- route:\n    id: greet\n    from:\n      uri: platform-http:/hello\n      steps:\n        - setBody: {constant: Hello}',
  options: ROUTE_OPTIONS,
};

const ROLES = { consumer: 'from', producer: 'to', poller: 'pollEnrich' } as const;

export async function definitionsOf(
  vocabulary: Vocabulary,
  kind: DefinitionKind,
): Promise<[name: string, Definition][]> {
  const found: [string, Definition][] = kind === 'elements' ? [['route', ROUTE]] : [];
  for (const name of vocabulary.names(kind).sort()) {
    const definition = await vocabulary.load(kind, name);
    if (definition) found.push([name, definition]);
  }
  return found;
}

export async function entriesOf(vocabulary: Vocabulary, section: Section): Promise<Entry[]> {
  if (section === 'kamelets') return Promise.all(builtInNames().sort().map(kameletEntry));
  const definitions = await definitionsOf(vocabulary, section === 'beans' ? 'beanTypes' : section);
  return definitions.map(([name, definition]) => ({
    section,
    name,
    summary: definition.summary,
    usage: section === 'components' ? usageOf(name, definition as ComponentDefinition) : undefined,
    options: optionRows(definition.options),
    noEffect: describeShape(definition.options).meta.tuning ?? [],
    example: definition.example,
  }));
}

function usageOf(name: string, component: ComponentDefinition): string {
  const roles = Object.entries(ROLES).flatMap(([role, step]) =>
    role in component ? [`\`${step}\``] : [],
  );
  return `\`${name}:${component.path}\`, in ${roles.join(', ')}.`;
}

async function kameletEntry(name: string): Promise<Entry> {
  const kamelet = await builtInKamelet(name);
  const options = (kamelet?.parameters ?? []).map((parameter) => ({
    name: parameter.name,
    type: parameter.secret ? 'text, secret' : 'text',
    byDefault: parameter.default ?? (parameter.required ? 'required' : ''),
    description: '',
  }));
  return { section: 'kamelets', name, summary: kamelet?.summary ?? '', options, noEffect: [] };
}
