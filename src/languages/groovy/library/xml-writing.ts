import { print } from '../runtime/basics.js';
import type { Methods } from '../runtime/signatures.js';
import { ScriptRefusal } from '../runtime/values.js';
import type { XmlNode, XmlPath } from '../runtime/xml.js';
import { attributesOf } from './xml.js';

const ENTITIES: Record<string, string | undefined> = {
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  '"': '&quot;',
  "'": '&apos;',
};

export const escapeXml = (text: string, marks: RegExp): string =>
  text.replace(marks, (char) => ENTITIES[char] ?? `&#${char.codePointAt(0)};`);

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** As the JDK's transformer indents. What it would lay out in ways of its own is refused. */
function serialize(node: XmlNode, indent: string): string {
  const { name, attributes, content } = node;
  const isText = content.every((item) => typeof item === 'string');
  if (
    [node, ...attributes].some(({ uri, name }) => uri !== '' || /:|^xmlns$/.test(name)) ||
    (!isText && content.some((item) => typeof item === 'string'))
  )
    throw new ScriptRefusal(
      'XmlUtil.serialize supports no namespaces, and no text beside elements. Use the xpath language or the xslt component.',
    );
  const written = [...attributesOf(node)].map(
    ([key, value]) =>
      ` ${print(key)}="${escapeXml(print(value), /[<>&"\t\n\r\u{10000}-\u{10ffff}]/gu)}"`,
  );
  const start = `${indent}<${name}${written.join('')}`;
  if (content.length === 0) return `${start}/>\n`;
  if (isText)
    return `${start}>${escapeXml(content.join(''), /[<>&\r\x7f-\x9f\u{10000}-\u{10ffff}]/gu)}</${name}>\n`;
  const children = content.map((child) => serialize(child as XmlNode, `${indent}  `));
  return `${start}>\n${children.join('')}${indent}</${name}>\n`;
}

export const xmlUtilStatics: Methods<null> = {
  'escapeXml(text)': (_, text: string) => escapeXml(text, /[<>&"']/g),
  'serialize(xml)'(_, { nodes, javaClassName }: XmlPath) {
    const [root] = nodes;
    if (root && nodes.length === 1 && !javaClassName.includes('Attribute'))
      return DECLARATION + serialize(root, '');
    throw new ScriptRefusal(`XmlUtil.serialize takes one element, not ${nodes.length} nodes.`);
  },
};
