import { referenceTo } from './references.js';

export interface Printable {
  readonly kind: 'document' | 'element' | 'attribute' | 'text' | 'instruction' | 'namespace';
  readonly name: string;
  readonly uri: string;
  readonly value: string;
  readonly markup: string | undefined;
  readonly children: readonly Printable[];
  readonly attributes: readonly Printable[];
  readonly declarations: ReadonlyMap<string, string> | undefined;
}

const quoted = (value: string): string => `"${value.replace(/[<>&"\t\n\r]/g, referenceTo)}"`;
const prefixOf = (name: string): string => name.slice(0, Math.max(name.indexOf(':'), 0));

export const escapeText = (text: string): string => text.replace(/[<>&\r]/g, referenceTo);

/** The prefixes that the text so far has declared, the nearest first. */
interface Scope {
  readonly prefix: string;
  readonly uri: string;
  readonly outer: Scope | undefined;
}

function uriIn(scope: Scope | undefined, prefix: string): string {
  for (let at = scope; at; at = at.outer) if (at.prefix === prefix) return at.uri;
  return '';
}

/** Writes as Camel does: with no XML declaration, and with the namespaces that the node uses. */
export function printNode(node: Printable, outer?: Scope): string {
  if (node.kind === 'text') return node.markup ?? escapeText(node.value);
  if (node.kind === 'instruction') return `<?${node.name}${node.value && ' '}${node.value}?>`;
  if (node.kind === 'document') return node.children.map((child) => printNode(child)).join('');
  if (node.kind !== 'element') return node.value;
  let scope = outer;
  let text = `<${node.name}`;
  const declare = (prefix: string, uri: string): void => {
    if (prefix === 'xml' || uriIn(scope, prefix) === uri) return;
    scope = { prefix, uri, outer: scope };
    text += ` xmlns${prefix && ':'}${prefix}=${quoted(uri)}`;
  };
  for (const [prefix, uri] of node.declarations ?? []) declare(prefix, uri);
  for (const { name, uri, value } of node.attributes) {
    if (uri !== '') declare(prefixOf(name), uri);
    text += ` ${name}=${quoted(value)}`;
  }
  declare(prefixOf(node.name), node.uri);
  if (node.children.length === 0) return `${text}/>`;
  text += '>';
  for (const child of node.children) text += printNode(child, scope);
  return `${text}</${node.name}>`;
}
