import { SaxesParser } from 'saxes';
import { DEFAULT_JSON_DEPTH } from '../../core/java/json-parser.js';
import { mapGet, mapHas, mapPut, mapRemove, type PlainMap } from '../../core/java/maps.js';
import { XML_TEXT } from '../media.js';

export class MalformedXml extends Error {
  constructor(
    readonly line: number,
    readonly column: number,
  ) {
    super('The XML is malformed.');
  }
}

interface OpenElement {
  fields: PlainMap | undefined;
  /** The attributes that no child has taken the name of yet. */
  attributes: Set<string> | undefined;
  text: string;
  isNil: boolean;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Adds a field. One that stands again becomes a list. */
export function appendField(fields: PlainMap, name: string, value: unknown): void {
  const earlier = mapGet(fields, name);
  if (Array.isArray(earlier)) earlier.push(value);
  else mapPut(fields, name, mapHas(fields, name) ? [earlier, value] : value);
}

/** XML as the tree that JSON would give. It expands no entity of a DOCTYPE, and loads nothing. */
export function parseXml(text: string): PlainMap {
  const parser = new SaxesParser();
  const root: PlainMap = {};
  const open: OpenElement[] = [{ fields: root, attributes: undefined, text: '', isNil: false }];
  const current = (): OpenElement => open.at(-1) as OpenElement;
  const fail = (): never => {
    throw new MalformedXml(parser.line, parser.column);
  };
  const addText = (piece: string): void => {
    current().text += piece;
  };
  parser.on('error', fail);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ attributes }) => {
    if (open.push(elementWith(attributes)) > DEFAULT_JSON_DEPTH) fail();
  });
  parser.on('closetag', ({ name }) => {
    const closed = open.pop() as OpenElement;
    addChild(current(), localName(name), valueOf(closed));
  });
  parser.write(text).close();
  return root;
}

function elementWith(attributes: Record<string, string>): OpenElement {
  const element: OpenElement = { fields: undefined, attributes: undefined, text: '', isNil: false };
  for (const [name, value] of Object.entries(attributes)) {
    if (name === 'xmlns' || name.startsWith('xmlns:')) continue;
    if (name.endsWith(':nil')) element.isNil = value === 'true' || value === '1';
    else {
      mapPut((element.fields ??= {}), localName(name), value);
      (element.attributes ??= new Set()).add(localName(name));
    }
  }
  return element;
}

/** An attribute gives way to a child of the same name, and is then `@name`. */
function addChild(parent: OpenElement, name: string, value: unknown): void {
  const fields = (parent.fields ??= {});
  if (parent.attributes?.delete(name)) mapPut(fields, `@${name}`, mapRemove(fields, name));
  appendField(fields, name, value);
}

function valueOf({ fields, text, isNil }: OpenElement): unknown {
  if (isNil) return null;
  if (fields && text.trim() !== '') fields[XML_TEXT] = text;
  return fields ?? text;
}
