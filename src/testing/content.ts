import fs from 'node:fs';
import path from 'node:path';
import { parseJson } from '../core/java/json.js';
import { isEmptyNode, type Node } from '../core/nodes.js';
import type { Content } from './format.js';

const JSON_LITERAL = /^(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)$/;

/** YAML as JSON text, with each number's digits as they were written. */
export function jsonOf(node: Node): string {
  if (node.kind === 'list') return `[${node.items.map(jsonOf).join()}]`;
  if (node.kind === 'map')
    return `{${node.entries.map(({ key, value }) => `${JSON.stringify(key)}:${jsonOf(value)}`).join()}}`;
  if (node.value !== '' && isEmptyNode(node)) return 'null';
  const text = node.value ?? '';
  return node.plain && JSON_LITERAL.test(text) ? text : JSON.stringify(text);
}

export const textOf = (node: Node): string => (node.kind === 'scalar' ? (node.value ?? '') : '');

export const readBeside = (folder: string, file: string): Buffer =>
  fs.readFileSync(path.resolve(folder, file));

/** A fresh body each time, since routes may change it. Undefined if none is given. */
export function bodyOf({ body, json, data, file }: Content, folder: string): unknown {
  if (file !== undefined) return readBeside(folder, file);
  if (json) return jsonOf(json);
  if (data) return parseJson(jsonOf(data));
  return body && textOf(body);
}

/** Names and values in turn, as they go over HTTP. */
export function httpHeadersOf({ headers, json, data }: Content): string[] {
  const lines = Object.entries(headers).flatMap(([name, value]) =>
    [value].flat().flatMap((one) => [name, String(one)]),
  );
  const hasType = Object.keys(headers).some((name) => name.toLowerCase() === 'content-type');
  return (json ?? data) && !hasType ? [...lines, 'Content-Type', 'application/json'] : lines;
}

export function httpBodyOf(content: Content, folder: string): Buffer | undefined {
  const body = content.data ? jsonOf(content.data) : bodyOf(content, folder);
  return typeof body === 'string' ? Buffer.from(body) : (body as Buffer | undefined);
}
