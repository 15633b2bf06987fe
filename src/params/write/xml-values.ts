import { illegalArgument } from '../../core/java/exceptions.js';
import { isMap, mapEntries, mapKeys } from '../../core/java/maps.js';
import type { Exchange } from '../../core/exchange.js';
import { parameterText } from '../../support/params/values.js';
import { NOT_XML, XML_NAME } from '../../support/xml/names.js';
import { referenceTo } from '../../support/xml/references.js';
import { XML_TEXT } from '../media.js';
import { NULL } from './outputs.js';
import type { Escape } from './template.js';

const NIL = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"';

function escaper(marks: RegExp): Escape {
  return (text, name) => {
    if (NOT_XML.test(text))
      throw illegalArgument(`${name} holds a control character that XML cannot carry.`);
    return text.replace(marks, (mark) => (mark === "'" ? '&apos;' : referenceTo(mark)));
  };
}

// A parser would turn a bare carriage return, and in an attribute any line break or tab, into another.
export const xmlText = escaper(/[&<>\r]/g);
export const xmlAttribute = escaper(/[&<>"'\t\n\r]/g);

/** Steps out of the section for a value that could end it. */
export const xmlCdata: Escape = (text, name) => {
  const escaped = xmlText(text, name);
  return /[\]>\r]/.test(text) ? `]]>${escaped}<![CDATA[` : text;
};

/**
 * A value as an element, whose start tag is `opening` less its `>`. A list repeats the element.
 * A map's fields become its children, or its attributes if they start with `@`.
 */
export function xmlElement(opening: string, tag: string, value: unknown, name: string): string {
  if (Array.isArray(value))
    return value.map((item) => xmlElement(opening, tag, item, name)).join('');
  if (value === NULL)
    return `${opening}${opening.includes('xmlns:xsi') ? ' xsi:nil="true"' : NIL}/>`;
  if (!isMap(value)) return `${opening}>${xmlText(parameterText(value), name)}</${tag}>`;
  let attributes = '';
  let content = '';
  for (const [key, item] of mapEntries(value)) {
    const field = String(key);
    const bare = field.replace(/^@/, '');
    const text = (): string => (item === NULL ? '' : parameterText(item));
    if (field === XML_TEXT) content += xmlText(text(), name);
    else if (!XML_NAME.test(bare))
      throw illegalArgument(`${name} has a field whose name XML cannot carry.`);
    else if (bare === field) content += xmlElement(`<${field}`, field, item, name);
    else attributes += ` ${bare}="${xmlAttribute(text(), name)}"`;
  }
  return `${opening}${attributes}>${content}</${tag}>`;
}

/** The start tag of a template's element is the author's: only a declared parameter adds to it. */
export function checkAttributes(value: unknown, name: string, exchange: Exchange): void {
  if (Array.isArray(value)) for (const item of value) checkAttributes(item, name, exchange);
  if (!isMap(value)) return;
  const isDeclared = (field: string): boolean =>
    exchange.transaction.parameterLogs?.has(`${name}.${field}`) === true;
  if (
    mapKeys(value)
      .map(String)
      .some((field) => field.startsWith('@') && !isDeclared(field))
  )
    throw illegalArgument(
      `${name} has a field with @ that is not declared, and would add an attribute to the template's element.`,
    );
}
