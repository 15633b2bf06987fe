import { print } from '../runtime/basics.js';
import type { Methods } from '../runtime/signatures.js';
import { ScriptRefusal } from '../runtime/values.js';
import { parseXml, type XmlNode, type XmlPath } from '../runtime/xml.js';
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
function serialize(node: XmlNode, indent: string, isWritten = false): string {
  const { name, attributes, appended = [] } = node;
  const content = [...node.content, ...appended.flatMap((write) => write())]
    .flatMap((item) => (typeof item === 'string' ? item : (item.replacement?.() ?? item)))
    .filter((item) => item !== '');
  const isText = content.every((item) => typeof item === 'string');
  if ([node, ...attributes].some(({ uri }) => uri !== ''))
    throw new ScriptRefusal(
      'XmlUtil.serialize supports namespaces only with new XmlSlurper(false, false).',
    );
  if (!isText && content.some((item) => typeof item === 'string'))
    throw new ScriptRefusal(
      'XmlUtil.serialize supports no text beside elements. Use the xslt component.',
    );
  const isDeclaration = ([key]: [unknown, unknown]): number =>
    Number(/^xmlns(:|$)/.test(print(key)));
  const pairs: [unknown, unknown][] = isWritten
    ? attributes.map((each) => [each.name, each.content[0]])
    : [...attributesOf(node)];
  const written = pairs
    .sort((a, b) => isDeclaration(b) - isDeclaration(a))
    .map(
      ([key, value]) =>
        ` ${print(key)}="${escapeXml(print(value), /[<>&"\t\n\r\u{10000}-\u{10ffff}]/gu)}"`,
    );
  const start = `${indent}<${name}${written.join('')}`;
  if (content.length === 0) return `${start}/>\n`;
  if (isText)
    return `${start}>${escapeXml(content.join(''), /[<>&\r\x7f-\x9f\u{10000}-\u{10ffff}]/gu)}</${name}>\n`;
  // What a closure wrote has its attributes in the closure's order.
  const parsed = new Set(node.content);
  const children = content.map((child) =>
    serialize(child as XmlNode, `${indent}  `, isWritten || !parsed.has(child)),
  );
  return `${start}>\n${children.join('')}${indent}</${name}>\n`;
}

export const xmlUtilStatics: Methods<null> = {
  'escapeXml(text)': (_, text: string) => escapeXml(text, /[<>&"']/g),
  'serialize(xml)'(_, { nodes, javaClassName }: XmlPath) {
    const [given] = nodes;
    const roots = given?.replacement?.() ?? nodes;
    const [root] = roots;
    if (
      nodes.length !== 1 ||
      roots.length !== 1 ||
      typeof root !== 'object' ||
      javaClassName.includes('Attribute')
    )
      throw new ScriptRefusal('XmlUtil.serialize takes exactly one element.');
    const text = DECLARATION + serialize(root, '', root !== given);
    // A prefix may have been declared further up, or nowhere.
    if (text.includes(':')) parseXml(text, true);
    return text;
  },
};
