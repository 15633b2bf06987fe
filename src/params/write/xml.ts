import { SaxesParser } from 'saxes';
import { parameterText } from '../../support/params/values.js';
import { nameOf, NULL, OMIT } from './outputs.js';
import { HOLE, joined, type Piece, type Render, rendered, type Template } from './template.js';
import { checkAttributes, xmlAttribute, xmlCdata, xmlElement, xmlText } from './xml-values.js';

const TOKEN = new RegExp(
  [
    String.raw`(?<cdata><!\[CDATA\[[^]*?\]\]>)`,
    String.raw`\s*<(?<tag>[^\s/>!?]+)(?:[^>"']|"[^"]*"|'[^']*')*>`,
    String.raw`(?<markup><!--[^]*?-->|<\?[^]*?\?>|<[^>]*>)`,
    String.raw`[^<\s]+|\s+`,
  ].join('|'),
  'y',
);
const ATTRIBUTE = /(\s+[^\s=]+\s*=\s*)("[^"]*"|'[^']*')/g;
const ONLY_CONTENT = new RegExp(String.raw`(${HOLE}+)</[^>]*>`, 'y');

/** References may stand in text, in CDATA and in attributes' values; elsewhere none could be escaped. */
export function compileXmlTemplate(template: Template): Render {
  const { outline, text } = template;
  // A YAML block may start with a line break, but nothing may stand before an XML declaration.
  const first = Math.max(0, outline.search(/\S/));
  checkWellFormed(template, first);
  const pieces: Piece[] = [];
  let isRoot = true;
  for (let at = first; at < outline.length;) {
    TOKEN.lastIndex = at;
    const { cdata, tag, markup } = TOKEN.exec(outline)?.groups ?? {};
    let end = TOKEN.lastIndex || outline.length;
    if (markup !== undefined) pieces.push(fixed(template, at, end));
    else if (tag === undefined) pieces.push(template.stretch(at, end, cdata ? xmlCdata : xmlText));
    else {
      const opening = rendered(startTag(template, at, end - 1));
      ONLY_CONTENT.lastIndex = end;
      const [rest = '', holes = ''] = ONLY_CONTENT.exec(outline) ?? [];
      const only = outline[end - 2] !== '/' && template.onlyReference(end, end + holes.length);
      if (only) {
        const read = template.outputs.field(only);
        const name = nameOf(only);
        const settle = isRoot ? asRootContent : (value: unknown) => value;
        pieces.push((exchange) => {
          const value = settle(read(exchange));
          if (typeof value === 'object') checkAttributes(value, name, exchange);
          return value === OMIT ? '' : xmlElement(opening(exchange), tag, value, name);
        });
        end += rest.length;
      } else pieces.push(opening, text.slice(end - 1, end));
      isRoot = false;
    }
    at = end;
  }
  return rendered(joined(pieces));
}

/** A document has exactly one root, which can be neither left out nor repeated. */
function asRootContent(value: unknown): unknown {
  return value === OMIT ? null : Array.isArray(value) ? { item: value } : value;
}

function fixed(template: Template, start: number, end: number): string {
  const hole = template.outline.slice(start, end).indexOf(HOLE);
  if (hole < 0) return template.text.slice(start, end);
  throw template.fault(
    "In XML a reference stands in text or in an attribute's value.",
    start + hole,
  );
}

/** A start tag, less its `>`. */
function startTag(template: Template, start: number, end: number): Piece {
  const pieces: Piece[] = [];
  let at = start;
  for (const found of template.outline.slice(start, end).matchAll(ATTRIBUTE)) {
    const [whole, name = ''] = found;
    const from = start + found.index;
    const [valueStart, valueEnd] = [from + name.length + 1, from + whole.length - 1];
    const lead = fixed(template, from, valueStart);
    const quote = lead.slice(-1);
    const only = template.onlyReference(valueStart, valueEnd);
    pieces.push(fixed(template, at, from));
    if (only) {
      const read = template.outputs.field(only);
      const parameter = nameOf(only);
      pieces.push((exchange) => {
        const value = read(exchange);
        if (value === OMIT || value === NULL) return '';
        return lead + xmlAttribute(parameterText(value), parameter) + quote;
      });
    } else pieces.push(lead, template.stretch(valueStart, valueEnd, xmlAttribute), quote);
    at = valueEnd + 1;
  }
  return joined([...pieces, fixed(template, at, end)]);
}

function checkWellFormed(template: Template, first: number): void {
  const text = template.outline.slice(first).replaceAll(HOLE, 'x');
  const parser = new SaxesParser({ position: false, fragment: !/^<[?!]/.test(text) });
  parser.on('error', ({ message }) => {
    const offset = Math.min(first + parser.position, template.text.length) - 1;
    throw template.fault(`The template is not well-formed XML: ${message}`, offset);
  });
  parser.write(text).close();
}
