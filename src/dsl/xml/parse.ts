import { SaxesParser, type SaxesTagNS } from 'saxes';
import { isKnownCharset, xmlEncodingOf } from '../../core/charsets.js';
import { type DiagnosticCode, LoadError } from '../../core/problems.js';
import type { Position, SourceFile } from '../../core/source.js';
import type { XmlAttribute, XmlElement } from './element.js';

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/y;

/** The root element of a file. Throws a LoadError at its first fault, since later ones are echoes. */
export function parseXml(file: SourceFile, nestingLimit: number): XmlElement {
  const { text } = file;
  const parser = new SaxesParser({ xmlns: true, position: true });
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let closed: XmlElement | undefined;
  const place = (offset: number, length = 1): Position => ({ file, offset, length });
  const refuse = (code: DiagnosticCode, message: string, at: Position): never => {
    throw new LoadError(code, message, { at });
  };
  const addText = (piece: string): void => {
    const element = open.at(-1);
    if (element) element.text += piece;
  };

  const encoding = xmlEncodingOf(text);
  if (encoding !== undefined && !isKnownCharset(encoding))
    refuse(
      'unreadable',
      `"${encoding}" is not a known encoding.`,
      place(text.indexOf(encoding), encoding.length),
    );

  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('doctype', () => {
    const message = 'A route file cannot have a DOCTYPE: no DTD or entity is ever loaded.';
    refuse('syntax', message, place(text.indexOf('<!DOCTYPE'), '<!DOCTYPE'.length));
  });
  parser.on('opentag', (tag) => {
    // No attribute can hold a "<".
    const at = place(text.lastIndexOf('<', parser.position - 1) + 1, tag.name.length);
    if (open.length >= nestingLimit)
      refuse(
        'limit',
        `This is nested more than ${nestingLimit} deep (camelts.limits.routeFileNesting).`,
        at,
      );
    const parent = open.at(-1);
    const outer = parent?.prefixes;
    const element: XmlElement = {
      name: tag.local,
      namespace: tag.uri,
      at,
      attributes: attributesOf(tag, at),
      children: [],
      text: '',
      textAt: place(parser.position, 0),
      prefixes: Object.keys(tag.ns).length > 0 ? { own: tag.ns, outer } : outer,
    };
    parent?.children.push(element);
    root ??= element;
    open.push(element);
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    closed = open.pop();
    if (!closed) return;
    const start = closed.textAt.offset;
    const length = isSelfClosing ? 0 : text.lastIndexOf('</', parser.position - 1) - start;
    closed.textAt = length > 0 ? place(start, length) : closed.at;
  });
  parser.on('error', ({ message }) => {
    const reason = message.replace(/^\d+:\d+: /, '');
    const here = Math.max(Math.min(parser.position, text.length) - 1, 0);
    const [explained, at] = explain(reason, place(here), open.at(-1), closed);
    refuse('syntax', explained, at);
  });
  parser.write(text).close();
  return root ?? refuse('syntax', 'The file has no root element.', place(0));
}

function attributesOf(tag: SaxesTagNS, { file, offset, length }: Position): XmlAttribute[] {
  const attributes: XmlAttribute[] = [];
  ATTRIBUTE.lastIndex = offset + length;
  for (let match; (match = ATTRIBUTE.exec(file.text));) {
    const [whole, written = '', quoted = ''] = match;
    const parsed = tag.attributes[written];
    if (!parsed || parsed.uri === XMLNS || parsed.uri === SCHEMA_INSTANCE) continue;
    const valueOffset = ATTRIBUTE.lastIndex - quoted.length + 1;
    attributes.push({
      name: parsed.local,
      namespace: parsed.uri,
      value: parsed.value,
      at: { file, offset: match.index + whole.indexOf(written), length: written.length },
      valueAt: { file, offset: valueOffset, length: quoted.length - 2 },
    });
  }
  return attributes;
}

const BARE_AMPERSAND =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:]]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/gs;

/** The parser stops where it gives up, which may be far behind the mistake. */
function explain(
  reason: string,
  here: Position,
  open: XmlElement | undefined,
  closed: XmlElement | undefined,
): [string, Position] {
  const { file, offset } = here;
  for (const { 0: found, index } of file.text.matchAll(BARE_AMPERSAND)) {
    if (index > offset) break;
    if (found === '&')
      return [
        'Write "&" as "&amp;" in XML, also within a URI.',
        { file, offset: index, length: 1 },
      ];
  }
  if (reason.startsWith('unclosed tag') && open)
    return [`<${open.name}> is never closed.`, open.at];
  if (reason.startsWith('unexpected close tag') && closed) {
    const start = file.text.lastIndexOf('</', offset);
    const { line } = file.locate(closed.at.offset);
    const message = `</${closed.name}> is expected here, to close the element of line ${line}.`;
    return [message, { file, offset: start, length: offset - start + 1 }];
  }
  const advice = reason.includes('in tag name') ? ' Within text, write "<" as "&lt;".' : '';
  return [`The XML is malformed: ${reason.replace(/\.$/, '')}.${advice}`, here];
}
