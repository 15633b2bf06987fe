import type { Log } from '../core/log.js';
import type { EndpointModel, ExpressionModel, Options, Part } from '../core/model.js';
import { type Position, wasWritten } from '../core/source.js';
import { OMITTED, UNRESOLVED } from '../dsl/placeholders.js';
import { internalName } from '../support/logging/called-routes.js';
import { hidesKey, MASK } from '../support/logging/masks.js';

const PART_KINDS: readonly unknown[] = ['step', 'expression', 'endpoint', 'format'];
const NOT_SHOWN = new Set(['id', 'description', 'disabled', 'name']);
const LONGEST_LABEL = 400;

export const isRecord = (value: unknown): value is Options =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isPart = (value: unknown): value is Part =>
  isRecord(value) && PART_KINDS.includes(value.kind) && 'faulty' in value;

/** Puts the model into words: one masked line for each step, clause and endpoint. */
export class Labels {
  /** Constants that only the name beside them shows to be secret, as in a `setHeader`. */
  readonly secrets = new Set<string>();

  constructor(private readonly log: Log) {}

  line(text: string): string {
    const plain = this.log
      .mask(text.replaceAll(OMITTED, '').replaceAll(UNRESOLVED, '{{…}}'))
      .replace(/[\s\p{Cc}]+/gu, ' ')
      // XML allows no half of a surrogate pair, and direction marks would reorder other labels.
      .replace(/[\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, '\uFFFD');
    return clip(plain.trim(), LONGEST_LABEL);
  }

  endpoint(endpoint: EndpointModel): string {
    return this.line(uriOf(endpoint));
  }

  /** What tells one step from another of its kind: its name, its parts, or else its plain options. */
  options(options: Options): string {
    const name = typeof options.name === 'string' ? options.name : undefined;
    const entries = Object.entries(options).filter(
      ([key]) => !NOT_SHOWN.has(key) && wasWritten(options, key),
    );
    const parts = entries.flatMap(([, value]) => (isPart(value) ? value : []));
    if (name !== undefined && parts.length > 0) return this.assignment(name, parts);
    const caught = listOf(options.exception);
    const leading = caught.length > 0 ? caught : [name ?? '', ...parts.map(textOf)];
    const words = leading.some(Boolean) ? leading : this.plainOptions(entries);
    return this.line(words.filter(Boolean).join(' '));
  }

  private assignment(name: string, parts: readonly Part[]): string {
    const value = parts.map(textOf).join(' ');
    if (!hidesKey(this.log, name)) return this.line(`${name} = ${value}`);
    if (value !== '' && !value.includes('${')) this.secrets.add(value);
    return `${this.line(name)} = ${MASK}`;
  }

  private plainOptions(entries: readonly [string, unknown][]): string[] {
    return entries.map(([key, value]) => {
      const text = listOf(value).join(', ');
      if (text === '') return '';
      if (hidesKey(this.log, key)) return `${key}=${MASK}`;
      return entries.length === 1 ? text : `${key}=${text}`;
    });
  }
}

export function clip(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…`;
}

/** Plain values, and the names of listed things such as parameters. */
function listOf(value: unknown): string[] {
  return [value].flat().flatMap((item) => {
    if (typeof item === 'string') return item;
    if (typeof item === 'number' || typeof item === 'boolean') return String(item);
    return isRecord(item) && !isPart(item) && typeof item.name === 'string' ? item.name : [];
  });
}

function textOf(part: Part): string {
  if (part.kind === 'endpoint') return uriOf(part);
  if (part.kind === 'expression') return expressionText(part);
  return part.kind === 'format' ? part.name : '';
}

function expressionText({ name, options, faulty, at }: ExpressionModel): string {
  const text = options.expression ?? options.token ?? options.ref;
  return typeof text === 'string' ? text : (faulty && placeholdersAfter(at)) || name;
}

/** An option whose property is not set is absent from the model, so its line must speak for it. */
export function placeholdersAfter({ file, offset }: Position): string {
  const { line, column } = file.locate(offset);
  const rest = file.lineText(line).slice(column - 1);
  return rest.match(/\{\{[^{}]+\}\}/g)?.join(' ') ?? '';
}

function uriOf(endpoint: EndpointModel): string {
  const { uri, parameters, at } = endpoint;
  const named = uri.includes(':') ? undefined : internalName(endpoint);
  const base = named ?? ((uri.includes(UNRESOLVED) && asWritten(at)) || uri);
  const pairs = parameters.flatMap(({ key, value }) =>
    value.kind === 'scalar' && !(named && key === 'name') ? `${key}=${value.value}` : [],
  );
  return pairs.length === 0 ? base : `${base}${base.includes('?') ? '&' : '?'}${pairs.join('&')}`;
}

/** A value whose property is not set keeps its placeholder. */
function asWritten({ file, offset, length }: Position): string {
  const text = file.text.slice(offset, offset + length).trim();
  return text.includes('{{') ? text.replace(/^(["'])(.*)\1$/s, '$2') : '';
}
