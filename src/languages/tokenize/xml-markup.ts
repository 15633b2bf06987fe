import { JavaException } from '../../core/java/exceptions.js';
import type { TextWindow } from './text-window.js';

/*
 * Parts keep the document's own spelling, byte for byte, and no entity is ever expanded.
 * So this only finds where markup starts and ends, which a parser would not tell.
 */

export interface Markup {
  readonly kind: 'start' | 'empty' | 'end' | 'text' | 'cdata' | 'other';
  readonly raw: string;
}

const TAG = /<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>/y;

export function malformed(window: TextWindow, cause: string): JavaException {
  return new JavaException(
    'javax.xml.stream.XMLStreamException',
    `The XML is malformed at character ${window.passed + window.position}: ${cause}.`,
  );
}

export function nextMarkup(window: TextWindow): Markup | undefined {
  const opening = window.peek(2);
  if (opening === '') return undefined;
  if (!opening.startsWith('<')) {
    const end = window.text.indexOf('<', window.position);
    return { kind: 'text', raw: end < 0 ? window.takeRest() : window.take(end - window.position) };
  }
  if (opening === '</') return { kind: 'end', raw: takeThrough(window, '>') };
  if (opening === '<?') return { kind: 'other', raw: takeThrough(window, '?>') };
  if (opening === '<!') return declaration(window);
  do {
    TAG.lastIndex = window.position;
    if (!TAG.test(window.text)) continue;
    const raw = window.take(TAG.lastIndex - window.position);
    return { kind: raw.endsWith('/>') ? 'empty' : 'start', raw };
  } while (window.extend());
  throw malformed(window, 'a tag is never closed');
}

function declaration(window: TextWindow): Markup {
  const opening = window.peek(9);
  if (opening === '<![CDATA[') return { kind: 'cdata', raw: takeThrough(window, ']]>') };
  if (opening.startsWith('<!--')) return { kind: 'other', raw: takeThrough(window, '-->') };
  // A DOCTYPE's own declarations follow one by one, and its "]>" passes as text.
  return { kind: 'other', raw: takeThrough(window, '>') };
}

function takeThrough(window: TextWindow, closing: string): string {
  const distance = window.distanceTo(closing, 2);
  if (distance < 0) throw malformed(window, `"${closing}" is missing`);
  return window.take(distance + closing.length);
}

export function nameOf(tag: string): string {
  return /[^\s</>]+/.exec(tag)?.[0] ?? '';
}

export interface Declaration {
  readonly uri: string;
  /** The attribute as it was written. */
  readonly raw: string;
}

/** The namespaces that a start tag declares, by prefix; the default one has the empty prefix. */
export function declarationsOf(tag: string): Map<string, Declaration> {
  const declared = new Map<string, Declaration>();
  if (!tag.includes('xmlns')) return declared;
  for (const [raw, name = '', quoted = ''] of tag.matchAll(
    /(?<=\s)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g,
  )) {
    if (/^xmlns(?::|$)/.test(name)) declared.set(name.slice(6), { uri: quoted.slice(1, -1), raw });
  }
  return declared;
}

/** Adds the declarations that a start tag does not make itself. */
export function declaring(tag: string, inherited: ReadonlyMap<string, Declaration>): string {
  const own = declarationsOf(tag);
  let added = '';
  for (const [prefix, { raw }] of inherited) if (!own.has(prefix)) added += ` ${raw}`;
  const end = tag.length - (tag.endsWith('/>') ? 2 : 1);
  return tag.slice(0, end) + added + tag.slice(end);
}
