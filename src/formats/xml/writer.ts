import { isBinary, toBytes } from '../../core/convert.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, type JavaMap, mapEntries, mapGet } from '../../core/java/maps.js';
import { printValue } from '../../core/java/print.js';
import { NOT_XML, XML_NAME } from '../../support/xml/names.js';
import { documentNesting } from '../limits.js';
import { isList } from '../output.js';
import { TEXT_KEY } from './reader.js';

export interface XmlWriting {
  readonly pretty: boolean;
  readonly omit: (value: unknown) => boolean;
  readonly maxDepth: number;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '<': '&lt;',
  '&': '&amp;',
  '"': '&quot;',
  ']]>': ']]&gt;',
  '\r': '&#xd;',
  '\n': '&#xa;',
  '\t': '&#x9;',
};

const refusal = (message: string): JavaException =>
  new JavaException('com.fasterxml.jackson.databind.JsonMappingException', message);

const isScalar = (value: unknown): boolean => value !== null && !isMap(value) && !isList(value);

function checkedName(name: string): string {
  if (XML_NAME.test(name)) return name;
  throw refusal(`The key ${JSON.stringify(name)} cannot be a name in XML. Rename it first.`);
}

function escaped(value: unknown, name: string, special: RegExp): string {
  if (isBinary(value)) return toBytes(value)?.toString('base64') ?? '';
  const text = value instanceof Date ? String(value.getTime()) : printValue(value);
  const code = NOT_XML.exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return text.replace(special, (one) => ESCAPES[one] ?? one);
  throw refusal(
    `The value of ${name} holds the character 0x${code.toString(16)}, which XML cannot carry.`,
  );
}

const asText = (value: unknown, name: string): string => escaped(value, name, /[<&\r]|]]>/g);

/** The way back for `<price currency="EUR">9.50</price>`, which reads as a map with its text under "". */
function withAttributes(name: string, map: JavaMap): string | undefined {
  const text = mapGet(map, TEXT_KEY);
  if (text === null || !mapEntries(map).every(([, value]) => isScalar(value))) return undefined;
  const attributes = mapEntries(map)
    .filter(([key]) => key !== TEXT_KEY)
    .map(
      ([key, value]) =>
        ` ${checkedName(printValue(key))}="${escaped(value, name, /[<&"\r\n\t]/g)}"`,
    );
  return `<${name}${attributes.join('')}>${asText(text, name)}</${name}>`;
}

/** A map's keys become elements, and a list repeats the element that it stands for. */
export function writeXml(
  rootName: string,
  body: unknown,
  { pretty, omit, maxDepth }: XmlWriting,
): string {
  const lineEnd = pretty ? '\n' : '';

  function elements(name: string, value: unknown, indent: string, depth: number): string {
    if (depth > maxDepth)
      throw refusal(
        `The body nests more than ${maxDepth} deep (${documentNesting.key}), or holds itself.`,
      );
    if (isList(value))
      return Array.from(value, (item) => elements(name, item, indent, depth + 1)).join('');
    if (name === TEXT_KEY && isScalar(value)) return indent + asText(value, 'an element') + lineEnd;
    return indent + element(checkedName(name), value, indent, depth) + lineEnd;
  }

  function element(name: string, value: unknown, indent: string, depth: number): string {
    if (value === null || value === undefined) return `<${name}/>`;
    if (!isMap(value)) return `<${name}>${asText(value, name)}</${name}>`;
    const whole = withAttributes(name, value);
    if (whole !== undefined) return whole;
    const inner = pretty ? `${indent}  ` : '';
    let children = '';
    for (const [key, child] of mapEntries(value))
      if (!omit(child)) children += elements(printValue(key), child, inner, depth + 1);
    return children === '' ? `<${name}/>` : `<${name}>${lineEnd}${children}${indent}</${name}>`;
  }

  return elements(rootName, isList(body) ? { item: body } : body, '', 1);
}
