import type { Awaitable } from './awaitable.js';
import type { LoadContext } from './context.js';
import type {
  BeanTypeDefinition,
  ComponentDefinition,
  ElementDefinition,
  FormatDefinition,
  LanguageDefinition,
  StepDefinition,
} from './definitions.js';
import type { FunctionDefinition } from './functions.js';

export interface DefinitionKinds {
  steps: StepDefinition;
  components: ComponentDefinition;
  languages: LanguageDefinition;
  formats: FormatDefinition;
  elements: ElementDefinition;
  beanTypes: BeanTypeDefinition;
  functions: FunctionDefinition;
}

export type PluginKind = keyof DefinitionKinds;

/** The kinds that have options, and stand in a route file by their names. */
export type DefinitionKind = Exclude<PluginKind, 'functions'>;

/** Names, each with a lazy import, so that a run pays only for what its routes use. */
export type PluginTable = {
  readonly [Kind in PluginKind]?: Readonly<Record<string, () => Awaitable<DefinitionKinds[Kind]>>>;
} & {
  /** Run once all routes are read. Each looks whether it is wanted, and only then imports its code. */
  readonly features?: readonly ((load: LoadContext) => Awaitable<void>)[];
};

/** The definitions that exist. */
export interface Vocabulary {
  names(kind: DefinitionKind): string[];
  has(kind: DefinitionKind, name: string): boolean;
  load<Kind extends DefinitionKind>(
    kind: Kind,
    name: string,
  ): Promise<DefinitionKinds[Kind] | undefined>;
  /** A definition that `load` has already fetched. */
  loaded<Kind extends DefinitionKind>(kind: Kind, name: string): DefinitionKinds[Kind] | undefined;
}
