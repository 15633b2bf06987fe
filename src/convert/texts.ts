import type { ScalarNode } from '../core/nodes.js';
import { looseName } from '../core/suggest.js';
import type { Field } from '../dsl/fields.js';
import { convertScalar, typeOfPlain } from '../dsl/scalars.js';
import {
  type Item,
  itemNamed,
  itemsWithin,
  type Text,
  textItem,
  textOf,
  withItems,
} from './tree.js';

const TYPED = new Set<Field['kind']>(['boolean', 'number', 'duration', 'bytes']);

/** A scalar as written, but for the letter case of enums and booleans. Camel's own `choices` decide. */
export function currentText(field: Field, node: ScalarNode, choices?: string): Text | undefined {
  if (node.value === null) return field.kind === 'string' ? { kind: 'text', text: '' } : undefined;
  let text = node.value;
  if (field.kind === 'enum' || field.kind === 'boolean') {
    const converted = convertScalar(field, text);
    if ('value' in converted) text = String(converted.value);
  }
  text = choices?.split(' ').find((choice) => looseName(choice) === looseName(text)) ?? text;
  const mayBeTyped = TYPED.has(field.kind) || node.plain === true;
  return { kind: 'text', text, typed: mayBeTyped && typeof typeOfPlain(text) !== 'string' };
}

/** Removes the indentation that XML puts around an expression, where Camel would trim it too. */
export function trimExpression(language: Item): Item {
  const expression = itemNamed(language, 'expression');
  const text = textOf(expression) ?? '';
  if (!expression || itemNamed(language, 'trim') || !/^[ \t]*\n/.test(text)) return language;
  const trimmed = textItem('expression', text.replace(/^[ \t\n]+/, '').trimEnd(), expression.at);
  const items = itemsWithin(language).map((item) => (item === expression ? trimmed : item));
  return withItems(language, items);
}
