import { JavaException } from '../../core/java/exceptions.js';
import { parseUri, unwrapRaw } from '../../core/uri.js';

/*
 * A URI is taken apart as it was written, before any value is known,
 * so that what a message puts into one place cannot spill into another.
 */

/** Stands where a `${...}` was. A non-character, which no route file holds. */
export const SLOT = '\uFDD0';

export interface MaskedText {
  /** The text, with a SLOT for each expression. */
  readonly masked: string;
  readonly expressions: readonly string[];
}

/** Builds text from the values of its expressions, in their order. */
export type Filler = (values: readonly string[]) => string;

type Escape = (value: string, before: string, after: string) => string;

export function maskExpressions(text: string): MaskedText {
  const expressions: string[] = [];
  const opening = /\$(?:simple)?\{/g;
  let masked = '';
  let done = 0;
  for (let found; (found = opening.exec(text)); opening.lastIndex = done) {
    let end = opening.lastIndex;
    for (let depth = 1; depth > 0 && end < text.length; end++) {
      if (text[end] === '{') depth++;
      else if (text[end] === '}') depth--;
    }
    masked += text.slice(done, found.index) + SLOT;
    expressions.push(text.slice(found.index, end));
    done = end;
  }
  return { masked: masked + text.slice(done), expressions };
}

export function textFiller(masked: string): Filler {
  const literals = masked.split(SLOT);
  return filler(
    literals,
    literals.map(() => asItIs),
  );
}

export function uriFiller(masked: string): Filler {
  const mark = masked.indexOf('?');
  const address = mark < 0 ? masked : masked.slice(0, mark);
  const escapes = slotsIn(address).map((): Escape => withinAddress);
  const pairs = mark < 0 ? [] : writtenPairs(masked.slice(mark));
  for (const { name, value } of pairs) {
    // A slot with no `=` beside it stands for whole options, as in `?${header.query}`.
    escapes.push(...slotsIn(name).map(() => (value === undefined ? asItIs : escapeOption)));
    escapes.push(...slotsIn(value ?? '').map(() => escapeOption));
  }
  const query = pairs.map(({ name, value }) => (value === undefined ? name : `${name}=${value}`));
  if (query.length === 0) return filler(address.split(SLOT), escapes);
  const fill = filler(`${address}\0${query.join('&')}`.split(SLOT), escapes);
  // A computed address may bring a query of its own.
  return (values) => {
    const uri = fill(values);
    const joint = uri.lastIndexOf('\0');
    const head = uri.slice(0, joint);
    return `${head}${head.includes('?') ? '&' : '?'}${uri.slice(joint + 1)}`;
  };
}

function filler(literals: readonly string[], escapes: readonly Escape[]): Filler {
  return (values) => {
    let text = literals[0] ?? '';
    for (let slot = 0; slot < literals.length - 1; slot++) {
      const after = literals[slot + 1] as string;
      text += (escapes[slot] as Escape)(values[slot] ?? '', text, after) + after;
    }
    return text;
  };
}

const slotsIn = (text: string): string[] => text.split(SLOT).slice(1);

const asItIs: Escape = (value) => value.replaceAll('\0', '%00');

function escapeOption(value: string): string {
  return value.replace(/[^\w.~:/@*-]/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

function writtenPairs(query: string): { name: string; value: string | undefined }[] {
  const uri = `any:${query}`;
  return (parseUri(uri)?.query ?? []).map(({ offset, valueOffset, valueLength }) => {
    const name = uri.slice(offset, valueOffset - 1);
    if (uri[valueOffset - 1] !== '=') return { name, value: undefined };
    const value = uri.slice(valueOffset, valueOffset + valueLength);
    const raw = value.includes(SLOT) ? unwrapRaw(value) : undefined;
    return { name, value: raw?.split(SLOT).map(escapeOption).join(SLOT) ?? value };
  });
}

const escapePath = (value: string): string => value.replace(/[?#]/g, encodeURIComponent);

/** In a web address, a value stays within the path, or within the part of the host that it stands for. */
const withinAddress: Escape = (value, before, after) => {
  const [, host, rest] = /^https?:(?:\/\/)?([^/?]*)(.*)$/is.exec(before) ?? [];
  if (host === undefined) return value;
  if (rest?.includes('?')) return escapeOption(value);
  if (rest) return escapePath(value);
  const hostGoesOn = /^[^/\0]/.test(after);
  if (host === '' && !hostGoesOn) return after.startsWith('/') ? escapePath(value) : value;
  const hostIsWhole = !hostGoesOn && /(?:[.:][a-z\d]+|\]|^localhost)$/i.test(host);
  const [, added = '', path = ''] = /^([^/]*)(.*)$/s.exec(value) ?? [];
  const allowed = hostIsWhole ? /^$/ : host.endsWith(':') ? /^\w*$/ : /^[\w.-]*(?::\d+)?$/;
  if (allowed.test(added) && !(hostGoesOn && path)) return added + escapePath(path);
  throw new JavaException(
    'org.apache.camel.ResolveEndpointFailedException',
    `The value "${value}" would change the host of the endpoint.`,
  );
};
