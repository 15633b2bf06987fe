import { JsonSyntaxError, parseJson } from '../../core/java/json.js';

const DEEPEST_INDENT = 100;

/** Camel's own JSON writer escapes slashes, and more characters than JSON needs. */
export function escapeAsCamel(json: string): string {
  return json.replace(/\\.|[/\u007f-\u009f\u2000-\u20ff]/g, (found) => {
    if (found.length > 1) return found;
    return found === '/'
      ? '\\/'
      : `\\u${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  });
}

/** Lays out valid JSON as Camel does: by tabs, with a line break at the end. */
export function indentJson(json: string): string {
  let depth = 0;
  const newLine = (): string => `\n${'\t'.repeat(Math.min(depth, DEEPEST_INDENT))}`;
  let inString = false;
  const laidOut = escapeAsCamel(json).replace(/\\.|["{}[\],:]|\s+/g, (token) => {
    if (token === '"') inString = !inString;
    if (inString || token === '"') return token;
    if (token === '{' || token === '[') depth++;
    else if (token === '}' || token === ']') depth--;
    else if (token !== ',') return token === ':' ? ': ' : '';
    return token === '}' || token === ']' ? newLine() + token : token + newLine();
  });
  return `${laidOut}\n`;
}

const XML_PIECE =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(?![?]|!--|!\[)[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*>|[^<]+/sy;

/** As Camel does, it gives each tag and each text a line. Undefined if the text is not XML. */
function indentXml(xml: string): string | undefined {
  const lines: string[] = [];
  let depth = 0;
  const add = (line: string): number =>
    lines.push('  '.repeat(Math.min(depth, DEEPEST_INDENT)) + line);
  for (let at = 0; at < xml.length; at = XML_PIECE.lastIndex) {
    XML_PIECE.lastIndex = at;
    const piece = XML_PIECE.exec(xml)?.[0];
    if (piece === undefined || (piece.startsWith('</') && --depth < 0)) return undefined;
    const name = /^<([^\s/>?!]+)/.exec(piece)?.[1];
    if (name !== undefined && piece.endsWith('/>')) {
      add(`${piece.slice(0, -2).trimEnd()}>`);
      add(`</${name}>`);
    } else if (piece.trim() !== '') {
      add(piece);
      if (name !== undefined) depth++;
    }
  }
  return depth === 0 ? lines.join('\n') : undefined;
}

/** JSON and XML laid out for reading; any other text as it is. */
export function prettyText(text: string): string {
  const content = text.trim();
  if (content.startsWith('<')) return indentXml(content) ?? text;
  if (!/^[{[]/.test(content)) return text;
  try {
    parseJson(content);
  } catch (error) {
    if (error instanceof JsonSyntaxError) return text;
    throw error;
  }
  return indentJson(content);
}
