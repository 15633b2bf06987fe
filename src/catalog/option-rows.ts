import type * as z from 'zod';
import { describeField, describeShape, type Field } from '../dsl/fields.js';

/** One option, in words. */
export interface OptionRow {
  /** Nested options have dotted names, with `[]` for a list: `when[].expression`. */
  readonly name: string;
  readonly type: string;
  /** `required`, the default value, or nothing. */
  readonly byDefault: string;
  readonly description: string;
}

const TYPE_NAMES: Partial<Record<Field['kind'], string>> = {
  string: 'text',
  template: 'Simple template',
  condition: 'Simple predicate',
  format: 'data format',
  bytes: 'size',
  commaList: 'list of text',
  object: 'options',
  record: 'map',
  node: 'any',
  unknown: 'any',
};

const UNITS = {
  duration: [
    ['d', 86_400_000],
    ['h', 3_600_000],
    ['m', 60_000],
    ['s', 1000],
    ['ms', 1],
  ],
  bytes: [
    ['gb', 2 ** 30],
    ['mb', 2 ** 20],
    ['kb', 1024],
  ],
} as const;

export function itemOf(list: Field): Field {
  return describeField((list.schema as z.ZodArray<z.ZodType>).element);
}

export function optionRow(name: string, field: Field): OptionRow {
  const type = typeName(field) + (field.meta.secret ? ', secret' : '');
  return {
    name,
    type,
    byDefault: field.required ? 'required' : defaultText(field),
    description: field.meta.description ?? '',
  };
}

export function optionRows(
  schema: z.ZodObject,
  prefix = '',
  within: readonly z.ZodType[] = [],
): OptionRow[] {
  if (within.includes(schema)) return [];
  return [...describeShape(schema).fields].flatMap(([name, field]) => {
    const [inner, mark] = field.kind === 'array' ? [itemOf(field), '[].'] : [field, '.'];
    const nested =
      inner.kind === 'object'
        ? optionRows(inner.schema as z.ZodObject, prefix + name + mark, [...within, schema])
        : [];
    return [optionRow(prefix + name, field), ...nested];
  });
}

function typeName(field: Field): string {
  if (field.kind === 'enum') return (field.schema as z.ZodEnum).options.join(', ');
  if (field.kind === 'array') return `list of ${typeName(itemOf(field))}`;
  return TYPE_NAMES[field.kind] ?? field.kind;
}

function defaultText({ kind, defaultValue }: Field): string {
  if (
    typeof defaultValue === 'number' &&
    defaultValue > 0 &&
    (kind === 'duration' || kind === 'bytes')
  ) {
    const unit = UNITS[kind].find(([, size]) => defaultValue % size === 0);
    if (unit) return `${defaultValue / unit[1]}${unit[0]}`;
  }
  if (typeof defaultValue === 'string')
    return /^\S+$/.test(defaultValue) ? defaultValue : JSON.stringify(defaultValue);
  if (Array.isArray(defaultValue)) return defaultValue.join(',');
  return typeof defaultValue === 'number' || typeof defaultValue === 'boolean'
    ? String(defaultValue)
    : '';
}
