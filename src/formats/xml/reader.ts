import { SaxesParser, type SaxesTagNS } from 'saxes';
import { JavaException } from '../../core/java/exceptions.js';
import { mapPut, type PlainMap } from '../../core/java/maps.js';
import { documentNesting } from '../limits.js';

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** The key of an element's text, where it has attributes or children too. */
export const TEXT_KEY = '';

interface OpenElement {
  /** Absent while it has neither attribute nor child. */
  map: PlainMap | undefined;
  text: string;
  isNil: boolean;
}

export interface XmlDocument {
  /** The root element as its children would be read: a map, text or null. */
  readonly root: unknown;
  /** The values of the root's children, in their order. */
  readonly items: unknown[];
}

/** A name that stands twice gets a list. No value is a list otherwise. */
function add(element: OpenElement, key: string, value: unknown): void {
  const map = (element.map ??= {});
  if (!Object.hasOwn(map, key)) mapPut(map, key, value);
  else if (Array.isArray(map[key])) map[key].push(value);
  else mapPut(map, key, [map[key], value]);
}

function takeText(element: OpenElement): void {
  if (element.text.trim() !== '') add(element, TEXT_KEY, element.text);
  element.text = '';
}

function opened(tag: SaxesTagNS): OpenElement {
  const element: OpenElement = { map: undefined, text: '', isNil: false };
  for (const { uri, local, value } of Object.values(tag.attributes)) {
    if (uri === SCHEMA_INSTANCE && local === 'nil')
      element.isNil = value === 'true' || value === '1';
    else if (uri !== XMLNS) add(element, local, value);
  }
  return element;
}

function valueOf(element: OpenElement): unknown {
  if (element.isNil) return null;
  if (!element.map) return element.text;
  takeText(element);
  return element.map;
}

/** Blank lines above the declaration are a common slip. Blanking it keeps the places of faults right. */
function withoutLateDeclaration(text: string): string {
  return text.replace(/^\s+<\?xml\s[^>]*>/, (start) => start.replace(/\S/g, ' '));
}

/** Reads XML as Jackson does without classes: names lose their prefix, and every value stays text. */
export function readXml(text: string, maxDepth: number): XmlDocument {
  const parser = new SaxesParser({ xmlns: true });
  const open: OpenElement[] = [];
  const items: unknown[] = [];
  let root: unknown = null;
  const fail = (cause: string): never => {
    const message = `Malformed XML at line ${parser.line}, column ${Math.max(parser.column, 1)}: ${cause}`;
    throw new JavaException('com.fasterxml.jackson.core.JsonParseException', message);
  };
  const addText = (piece: string): void => {
    const element = open.at(-1);
    if (element) element.text += piece;
  };

  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '');
    fail(
      cause.startsWith('undefined entity')
        ? `${cause} No DTD is read, so write the character itself.`
        : cause,
    );
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => {
    if (open.length >= maxDepth)
      fail(`it nests more than ${maxDepth} deep (${documentNesting.key}).`);
    const parent = open.at(-1);
    if (parent) takeText(parent);
    open.push(opened(tag));
  });
  parser.on('closetag', ({ local }) => {
    const value = valueOf(open.pop() as OpenElement);
    const parent = open.at(-1);
    if (parent) add(parent, local, value);
    else root = value;
    if (open.length === 1) items.push(value);
  });
  parser.write(withoutLateDeclaration(text)).close();
  return { root, items };
}
