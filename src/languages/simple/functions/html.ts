import type { DefaultTreeAdapterMap } from 'parse5';
import { illegalArgument } from '../../../core/java/exceptions.js';
import type { FunctionTable, SimpleFunction } from '../compiler.js';
import { asText, map } from '../terms.js';
import { refused, subject } from './declare.js';

type Parse5 = typeof import('parse5');
type Node = DefaultTreeAdapterMap['node'];
type Element = DefaultTreeAdapterMap['element'];

/** Browsers stop here too. The parser's time grows with the square of the depth. */
const DEEPEST = 512;

const words = (list: string): Set<string> => new Set(list.split(' '));

const UNSEEN = words('script style');
const BLOCKS = words(
  'address article aside blockquote br dd div dl dt figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section table td th title tr ul',
);
/** What jsoup calls its basic safelist, which Camel uses. */
const SAFE = words(
  'a b blockquote br cite code dd dl dt em i li ol p pre q small span strike strong sub sup u ul',
);
const LINKS = new Map([
  ['a', { name: 'href', allowed: /^(?:ftp|https?|mailto):/i }],
  ['blockquote', { name: 'cite', allowed: /^https?:/i }],
  ['q', { name: 'cite', allowed: /^https?:/i }],
]);

function parse(parse5: Parse5, html: string): Node {
  let depth = 0;
  const treeAdapter = {
    ...parse5.defaultTreeAdapter,
    onItemPush(): void {
      if (++depth > DEEPEST) throw illegalArgument(`The HTML nests more than ${DEEPEST} deep`);
    },
    onItemPop(): void {
      depth--;
    },
  };
  return parse5.parse(html, { treeAdapter, scriptingEnabled: false });
}

function render(
  node: Node,
  text: (value: string) => string,
  element: (tag: Element, content: string) => string,
): string {
  if ('value' in node) return text(node.value);
  if (!('childNodes' in node) || UNSEEN.has(node.nodeName)) return '';
  const content = node.childNodes.map((child) => render(child, text, element)).join('');
  return 'tagName' in node ? element(node, content) : content;
}

function plainText(document: Node): string {
  const spaced = render(document, String, ({ tagName }, content) =>
    BLOCKS.has(tagName) ? ` ${content} ` : content,
  );
  return spaced.replace(/\s+/g, ' ').trim();
}

function escape(text: string): string {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('\u00a0', '&nbsp;');
}

function safeElement({ tagName, attrs }: Element, content: string): string {
  if (!SAFE.has(tagName)) return tagName === 'head' ? '' : content;
  if (tagName === 'br') return '<br>';
  const link = LINKS.get(tagName);
  const address = attrs.find(({ name }) => name === link?.name)?.value.trim() ?? '';
  const kept = link?.allowed.test(address)
    ? ` ${link.name}="${escape(address).replaceAll('"', '&quot;')}"`
    : '';
  return `<${tagName}${kept}${tagName === 'a' ? ' rel="nofollow"' : ''}>${content}</${tagName}>`;
}

function ofHtml(name: string, use: (document: Node) => string): SimpleFunction {
  return {
    usage: `${name}(exp)`,
    arity: [0, 1],
    greedy: true,
    compile({ compiler, args }) {
      const text = asText(subject(compiler, args[0]));
      return compiler.later(
        compiler.route
          .package<Parse5>('parse5')
          .then((parse5) => map(text, (html) => (html === null ? null : use(parse(parse5, html))))),
      );
    },
  };
}

export const HTML_FUNCTIONS: FunctionTable = {
  htmlDecode: ofHtml('htmlDecode', plainText),
  htmlClean: ofHtml('htmlClean', (document) => render(document, escape, safeElement).trim()),
  htmlParse: refused(
    'htmlParse(exp)',
    'needs-java',
    "htmlParse gives a jsoup Document, which is a Java object. Use htmlDecode for the page's text, or htmlClean.",
  ),
};
