import * as z from 'zod';
import { defineLanguage } from '../../core/definitions.js';
import { LoadError } from '../../core/problems.js';
import { source } from '../../support/expressions/source.js';
import { LazyList } from '../../support/expressions/lazy-list.js';
import { countedGroups } from './groups.js';
import { windowOpener } from './input.js';
import { TextWindow } from './text-window.js';
import { type OpenElement, wrap, type XmlPart, xmlParts } from './xml-elements.js';
import { declaring, nextMarkup } from './xml-markup.js';

export const xtokenize = defineLanguage({
  name: 'xtokenize',
  summary: 'The elements at a path of an XML document, cut out as the document streams by.',
  example: `- split:
    xtokenize:
      expression: //o:order
      namespace: [{key: o, value: "urn:orders"}]
    steps:
      - log: "\${body}"`,
  options: z.object({
    expression: z.string().describe('A path such as /shop/o:order or //*:order; * and ? are wild.'),
    mode: z
      .enum(['i', 'w', 'u', 't'])
      .default('i')
      .describe(
        'i adds the namespaces in scope, w wraps in the ancestors, u unwraps, t gives text.',
      ),
    group: z.int().min(1).default(1).describe('How many elements make one part.'),
    namespace: z
      .array(z.object({ key: z.string(), value: z.string() }))
      .default([])
      .describe('The prefixes that the path uses, with their URIs.'),
    source,
  }),
  compile({ expression, mode, group, namespace, source: from }, route) {
    const uris = new Map(namespace.map(({ key, value }) => [key, value]));
    const selection = { matches: pathMatcher(expression, uris), wraps: mode === 'w' };
    const opener = windowOpener(route, from, true);
    const render = RENDERERS[mode];
    function* cut(window: TextWindow): Generator<string> {
      const sameParent = (a: XmlPart, b: XmlPart): boolean => mode !== 'w' || a.parent === b.parent;
      const all = xmlParts(window, selection);
      for (const parts of countedGroups(window, all, group, lengthOf, sameParent)) {
        const text = parts.map(render).join('');
        if (mode === 'w') yield wrap(text, (parts[0] as XmlPart).parent);
        else yield group > 1 ? `<group>${text}</group>` : text;
      }
    }
    return (exchange) => {
      const open = opener(exchange);
      return new LazyList(() => cut(open()));
    };
  },
});

const lengthOf = ({ startTag, content }: XmlPart): number => startTag.length + content.length;

const RENDERERS: Record<'i' | 'w' | 'u' | 't', (part: XmlPart) => string> = {
  i: (part) => declaring(part.startTag, part.parent.namespaces) + part.content + part.endTag,
  w: (part) => part.startTag + part.content + part.endTag,
  u: (part) => part.content,
  t: (part) => textOf(part.content),
};

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

function textOf(content: string): string {
  const window = new TextWindow([content], Infinity);
  let text = '';
  for (let markup; (markup = nextMarkup(window));) {
    if (markup.kind === 'cdata') text += markup.raw.slice('<![CDATA['.length, -']]>'.length);
    if (markup.kind === 'text') text += markup.raw.replace(/&(#?\w+);/g, decodeEntity);
  }
  return text;
}

function decodeEntity(written: string, name: string): string {
  const code = name.startsWith('#') ? Number(`0${name.slice(1)}`) : NaN;
  return code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES.get(name) ?? written);
}

type Matcher = (element: OpenElement) => boolean;

function pathMatcher(path: string, uris: ReadonlyMap<string, string>): Matcher {
  const rooted = path.startsWith('/') ? path : `/${path}`;
  if (!/^(?:\/\/?(?:[^\s/:[\]()@]+:)?[^\s/:[\]()@]+)+$/.test(rooted)) {
    const message = 'xtokenize takes only names between / or //. Use xpath for anything more.';
    throw new LoadError('invalid-expression', message);
  }
  let matcher: Matcher = (element) => element.depth === 0;
  for (const [, slashes, name = ''] of rooted.matchAll(/(\/+)([^/]+)/g)) {
    const above = slashes === '/' ? matcher : selfOrAncestor(matcher);
    const named = nameMatcher(name, uris);
    matcher = (element) => element.parent !== undefined && named(element) && above(element.parent);
  }
  return matcher;
}

function selfOrAncestor(matches: Matcher): Matcher {
  return (element) => {
    for (let up: OpenElement | undefined = element; up; up = up.parent)
      if (matches(up)) return true;
    return false;
  };
}

function split(name: string): [prefix: string, local: string] {
  const colon = name.indexOf(':');
  return [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)];
}

function nameMatcher(name: string, uris: ReadonlyMap<string, string>): Matcher {
  const [prefix, local] = split(name);
  const uri = uris.get(prefix) ?? (prefix === '' ? '' : undefined);
  if (uri === undefined && prefix !== '*')
    throw new LoadError('invalid-expression', `The prefix "${prefix}" is not under "namespace".`);
  const wild = local
    .replace(/[.+^${}|\\]/g, '\\$&')
    .replaceAll('*', '.*')
    .replaceAll('?', '.');
  const pattern = new RegExp(`^${wild}$`);
  return (element) => {
    const [itsPrefix, itsLocal] = split(element.name);
    const itsUri = element.namespaces.get(itsPrefix)?.uri ?? '';
    return pattern.test(itsLocal) && (uri === undefined || uri === itsUri);
  };
}
