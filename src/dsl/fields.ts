import * as z from 'zod';
import type { OptionKind } from '../core/options.js';

/** What a declaration says of one value. Readers, the JSON Schema and the reference all ask here. */
export interface Field {
  /** Without its optional and default wrappers. */
  readonly schema: z.ZodType;
  readonly kind: OptionKind | z.ZodType['type'];
  readonly meta: z.GlobalMeta;
  readonly required: boolean;
  readonly defaultValue: unknown;
}

const described = new WeakMap<z.ZodType, Field>();

export function describeField(declared: z.ZodType): Field {
  let field = described.get(declared);
  if (!field) described.set(declared, (field = inspect(declared)));
  return field;
}

function inspect(declared: z.ZodType): Field {
  const meta = z.globalRegistry.get(declared) ?? {};
  if (declared instanceof z.ZodOptional || declared instanceof z.ZodDefault) {
    const inner = describeField(declared.unwrap() as z.ZodType);
    const defaultValue =
      declared instanceof z.ZodDefault ? declared.def.defaultValue : inner.defaultValue;
    return { ...inner, meta: { ...inner.meta, ...meta }, required: false, defaultValue };
  }
  const kind = meta.kind ?? declared.type;
  const required = kind !== 'steps';
  return { schema: declared, kind, meta, required, defaultValue: required ? undefined : [] };
}

/** The fields of an object, and the ways to find them. */
export interface Shape {
  readonly fields: ReadonlyMap<string, Field>;
  readonly meta: z.GlobalMeta;
  /** Aliases and former names, each with the field that it means. */
  readonly otherNames: ReadonlyMap<string, string>;
  /** The field whose language or format may stand among the other options. */
  readonly inline: { readonly name: string; readonly kind: 'language' | 'format' } | undefined;
}

const shapes = new WeakMap<z.ZodObject, Shape>();

export function describeShape(schema: z.ZodObject): Shape {
  let shape = shapes.get(schema);
  if (shape) return shape;
  const fields = new Map<string, Field>();
  const otherNames = new Map<string, string>();
  let inline: Shape['inline'];
  for (const [name, declared] of Object.entries<z.ZodType>(schema.shape)) {
    const field = describeField(declared);
    fields.set(name, field);
    for (const other of [...(field.meta.aliases ?? []), ...(field.meta.formerly ?? [])])
      otherNames.set(other, name);
    if (field.kind === 'format') inline = { name, kind: 'format' };
    if (name === 'expression' && (field.kind === 'expression' || field.kind === 'predicate')) {
      inline = { name, kind: 'language' };
    }
  }
  shape = { fields, meta: describeField(schema).meta, otherNames, inline };
  shapes.set(schema, shape);
  return shape;
}
