import { JavaException } from '../../core/java/exceptions.js';
import { mapPut, type PlainMap } from '../../core/java/maps.js';
import {
  localName,
  scanXml,
  type StartTag,
  withoutLateDeclaration,
  type XmlCursor,
  type XmlHandler,
  XmlSyntaxError,
} from '../../support/xml/scan.js';
import { documentNesting } from '../limits.js';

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

function opened({ name, names = [], values }: StartTag, cursor: XmlCursor): OpenElement {
  cursor.uriOf(name, 'element');
  const element: OpenElement = { map: undefined, text: '', isNil: false };
  for (const key of names) {
    const value = values[key];
    if (cursor.uriOf(key, 'attribute') === SCHEMA_INSTANCE && localName(key) === 'nil')
      element.isNil = value === 'true' || value === '1';
    else add(element, localName(key), value);
  }
  return element;
}

function valueOf(element: OpenElement): unknown {
  if (element.isNil) return null;
  if (!element.map) return element.text;
  takeText(element);
  return element.map;
}

class DocumentBuilder implements XmlHandler, XmlDocument {
  root: unknown = null;
  readonly items: unknown[] = [];
  private readonly elements: OpenElement[] = [];

  open(tag: StartTag, cursor: XmlCursor): void {
    const parent = this.elements.at(-1);
    if (parent) takeText(parent);
    this.elements.push(opened(tag, cursor));
  }

  close(name: string): void {
    const value = valueOf(this.elements.pop() as OpenElement);
    const parent = this.elements.at(-1);
    if (parent) add(parent, localName(name), value);
    else this.root = value;
    if (this.elements.length === 1) this.items.push(value);
  }

  text(piece: string): void {
    (this.elements.at(-1) as OpenElement).text += piece;
  }
}

/** Reads XML as Jackson does without classes: names lose their prefix, and every value stays text. */
export function readXml(text: string, nesting: number): XmlDocument {
  const builder = new DocumentBuilder();
  try {
    scanXml(withoutLateDeclaration(text), { nesting, nestingKey: documentNesting.key }, builder);
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    throw new JavaException('com.fasterxml.jackson.core.JsonParseException', error.message);
  }
  return builder;
}
