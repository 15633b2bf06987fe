import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { mapOf } from '../../core/java/maps.js';
import type { Node } from '../../core/nodes.js';
import { AlreadyReported } from '../../core/problems.js';
import { ExactNumber } from '../../support/params/values.js';

const FREE_FORM = z.object({ default: z.unknown().optional() });
const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** A default with its placeholders resolved. A number that JavaScript would spell otherwise is text. */
export async function readDefault(node: Node, context: Context): Promise<unknown> {
  const { at } = node;
  const entries = [{ key: 'default', at, value: node }];
  const read = await context.read(FREE_FORM, { kind: 'map', entries, at }, 'a parameter');
  if (!read) throw new AlreadyReported();
  return read.default;
}

/** A new copy of what `readDefault` gave, with the numbers and order of keys of the same text as JSON. */
export function treeOf(node: Node, value: unknown): unknown {
  if (node.kind === 'list')
    return node.items.map((item, index) => treeOf(item, (value as unknown[])[index]));
  if (node.kind === 'map') {
    const fields = value as Record<string, unknown>;
    return mapOf(node.entries.map(({ key, value: inner }) => [key, treeOf(inner, fields[key])]));
  }
  if (!node.plain || typeof value !== 'string' || !JSON_NUMBER.test(value)) return value ?? null;
  return /^-?[1-9]\d*$/.test(value) ? BigInt(value) : (ExactNumber.read(value) ?? value);
}
