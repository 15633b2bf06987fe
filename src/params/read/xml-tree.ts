import { mapGet, mapHas, mapPut, mapRemove, type PlainMap } from '../../core/java/maps.js';
import {
  localName,
  scanXml,
  type StartTag,
  withoutLateDeclaration,
} from '../../support/xml/scan.js';
import { XML_TEXT } from '../media.js';

interface OpenElement {
  fields: PlainMap | undefined;
  /** The attributes that no child has taken the name of yet. */
  attributes: Set<string> | undefined;
  text: string;
  isNil: boolean;
}

/** Adds a field. One that stands again becomes a list. */
export function appendField(fields: PlainMap, name: string, value: unknown): void {
  const earlier = mapGet(fields, name);
  if (Array.isArray(earlier)) earlier.push(value);
  else mapPut(fields, name, mapHas(fields, name) ? [earlier, value] : value);
}

/** XML as the tree that JSON would give. It expands no entity of a DOCTYPE, and loads nothing. */
export function xmlFields(text: string, nesting: number): PlainMap {
  const root: PlainMap = {};
  const open: OpenElement[] = [{ fields: root, attributes: undefined, text: '', isNil: false }];
  const current = (): OpenElement => open.at(-1) as OpenElement;
  scanXml(
    withoutLateDeclaration(text),
    { nesting },
    {
      open: (tag) => void open.push(elementWith(tag)),
      close(name) {
        const closed = open.pop() as OpenElement;
        addChild(current(), localName(name), valueOf(closed));
      },
      text: (piece) => void (current().text += piece),
    },
  );
  return root;
}

function elementWith({ names = [], values }: StartTag): OpenElement {
  const element: OpenElement = { fields: undefined, attributes: undefined, text: '', isNil: false };
  for (const name of names) {
    const value = values[name];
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
