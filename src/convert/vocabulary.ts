import * as z from 'zod';
import type { Definition } from '../core/definitions.js';
import { dataFormat, expression, steps } from '../core/options.js';
import type { DefinitionKind, DefinitionKinds, Vocabulary } from '../core/plugins.js';
import { describeShape, type Field } from '../dsl/fields.js';
import { LANGUAGE_OPTIONS, STEP_OPTIONS, withCommonOptions } from '../dsl/read-parts.js';
import { itemOf } from '../dsl/xml/fields.js';
import {
  type CamelChild,
  camelNames,
  type CamelType,
  camelType,
  camelTypeIn,
  type Group,
} from './grammar.js';

const NOTHING = z.object({});
const COMMON: Partial<Record<Group, z.ZodRawShape>> = {
  steps: STEP_OPTIONS,
  languages: LANGUAGE_OPTIONS,
  formats: { id: z.string().optional() },
};

/** The names and options of camelts and of Camel together, so that a conversion keeps both. */
export class WideVocabulary implements Vocabulary {
  private readonly definitions = new Map<string, Definition>();

  constructor(private readonly narrow: Vocabulary) {}

  /** After this, `loaded` knows every name. */
  async prepare(): Promise<void> {
    const groups = ['steps', 'languages', 'formats', 'elements', 'components'] as const;
    await Promise.all(
      groups.flatMap((kind) => this.narrow.names(kind).map((name) => this.narrow.load(kind, name))),
    );
  }

  names(kind: DefinitionKind): string[] {
    return [...new Set([...this.narrow.names(kind), ...(isGroup(kind) ? camelNames(kind) : [])])];
  }

  has(kind: DefinitionKind, name: string): boolean {
    return this.narrow.has(kind, name) || (isGroup(kind) && camelNames(kind).includes(name));
  }

  async load<Kind extends DefinitionKind>(
    kind: Kind,
    name: string,
  ): Promise<DefinitionKinds[Kind] | undefined> {
    await this.narrow.load(kind, name);
    return this.loaded(kind, name);
  }

  /** Good for reading only: what camelts lacks has options, but nothing to compile. */
  loaded<Kind extends DefinitionKind>(kind: Kind, name: string): DefinitionKinds[Kind] | undefined {
    if (!isGroup(kind) || !this.has(kind, name)) return this.narrow.loaded(kind, name);
    let definition = this.definitions.get(`${kind} ${name}`);
    if (!definition) {
      const own: Definition | undefined = this.narrow.loaded(kind, name);
      const options = own ? withCommonOptions(own, COMMON[kind] ?? {}) : NOTHING;
      definition = { name, summary: '', options: widen(options, camelTypeIn(kind, name)) };
      this.definitions.set(`${kind} ${name}`, definition);
    }
    return definition as DefinitionKinds[Kind];
  }
}

function isGroup(kind: DefinitionKind): kind is Group {
  return kind !== 'components' && kind !== 'beanTypes';
}

const camelTypes = new WeakMap<z.ZodObject, CamelType>();

/** The type in Camel's schema of options that `widen` has made. */
export function camelTypeOf(schema: z.ZodObject): CamelType | undefined {
  return camelTypes.get(schema);
}

/** The name that Camel's XML has for an option. */
export function nameInCamel(type: CamelType, name: string, field: Field): string | undefined {
  return [name, ...(field.meta.aliases ?? [])].find(
    (one) => type.attributes.includes(one) || type.children.has(one),
  );
}

/** The options, and at every depth those that only Camel has. */
export function widen(schema: z.ZodObject, type: CamelType | undefined): z.ZodObject {
  if (!type) return schema;
  const { fields, otherNames, inline, meta } = describeShape(schema);
  const shape: Record<string, z.ZodType> = { ...schema.shape };
  const add = (name: string, make: () => z.ZodType): void => {
    if (!fields.has(name) && !otherNames.has(name)) shape[name] = make().optional();
  };
  for (const [name, field] of fields) {
    const child = type.children.get(nameInCamel(type, name, field) ?? '');
    // A doCatch is an option here, and a step in Camel's schema.
    const inner = widenField(field, child ? camelType(child.type) : camelTypeIn('steps', name));
    if (inner) shape[name] = inner.optional().meta(field.meta);
  }
  for (const name of type.attributes) add(name, () => z.string());
  if (type.hasText) add('expression', () => z.string());
  for (const [name, child] of type.children) {
    if (name === '#steps') add('steps', steps);
    else if (!name.startsWith('#')) add(name, () => schemaOfChild(child));
    else if (inline || meta.shorthand === 'dataFormats') continue;
    else if (name === '#languages') add('expression', expression);
    else add('dataFormatType', dataFormat);
  }
  const shorthand = type.hasText ? { shorthand: 'expression' } : {};
  const wide = z.object(shape).meta({ ...shorthand, ...meta });
  camelTypes.set(wide, type);
  return wide;
}

function widenField(field: Field, type: CamelType | undefined): z.ZodType | undefined {
  if (!type) return undefined;
  if (field.kind === 'object') return widen(field.schema as z.ZodObject, type);
  if (field.kind !== 'array' || itemOf(field).kind !== 'object' || isWrapper(type))
    return undefined;
  return z.array(widen(itemOf(field).schema as z.ZodObject, type));
}

/** An element that only stands around `<value>` elements. */
export function isWrapper(type: CamelType | undefined): boolean {
  return type?.children.size === 1 && type.children.has('value');
}

function schemaOfChild({ type: name, repeats }: CamelChild): z.ZodType {
  const type = camelType(name);
  const isExpression = name === 'expressionSubElementDefinition';
  const one = isExpression ? expression() : type ? widen(NOTHING, type) : z.string();
  return repeats ? z.array(one) : one;
}
