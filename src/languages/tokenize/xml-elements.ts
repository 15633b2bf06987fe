import type { TextWindow } from './text-window.js';
import { type Declaration, declarationsOf, malformed, nameOf, nextMarkup } from './xml-markup.js';

const DEEPEST = 1000;

export interface OpenElement {
  /** With its prefix. The document itself has the empty name. */
  readonly name: string;
  readonly parent: OpenElement | undefined;
  readonly depth: number;
  /** Every namespace in scope. */
  readonly namespaces: ReadonlyMap<string, Declaration>;
  /** Its start tag, and what it holds before the first part within it. Kept only for wrapping. */
  lead: string;
  holdsPart: boolean;
}

export interface XmlPart {
  readonly parent: OpenElement;
  readonly startTag: string;
  readonly content: string;
  readonly endTag: string;
}

export interface XmlSelection {
  matches(element: OpenElement): boolean;
  /** `wrap` will be called on the parts. */
  readonly wraps: boolean;
}

/** The outermost elements that match, in the memory of one of them. */
export function* xmlParts(window: TextWindow, selection: XmlSelection): Generator<XmlPart> {
  let open = element('', undefined);
  const addToLead = (text: string): void => {
    if (!selection.wraps || open.holdsPart) return;
    open.lead += text;
    window.checkSize(open.lead.length);
  };
  try {
    for (let markup; (markup = nextMarkup(window));) {
      const { kind, raw } = markup;
      if (kind === 'end') {
        const closed = open;
        if (!closed.parent || nameOf(raw) !== closed.name) throw mismatch(window, raw, closed.name);
        open = closed.parent;
        addToLead(closed.lead + raw);
        continue;
      }
      const child = kind === 'start' || kind === 'empty' ? element(raw, open) : undefined;
      if (child && selection.matches(child)) {
        for (let up: OpenElement | undefined = open; up && !up.holdsPart; up = up.parent)
          up.holdsPart = true;
        const [content, endTag] = kind === 'empty' ? ['', ''] : restOfElement(window, child.name);
        yield { parent: open, startTag: raw, content, endTag };
      } else if (child && kind === 'start') {
        if (child.depth > DEEPEST) throw malformed(window, `it nests more than ${DEEPEST} deep`);
        open = child;
      } else addToLead(raw);
    }
    if (open.parent) throw malformed(window, `it ends within <${open.name}>`);
  } finally {
    window.close();
  }
}

function element(tag: string, parent: OpenElement | undefined): OpenElement {
  const inherited = parent?.namespaces ?? new Map<string, Declaration>();
  return {
    name: nameOf(tag),
    parent,
    depth: parent ? parent.depth + 1 : 0,
    namespaces: tag.includes('xmlns') ? new Map([...inherited, ...declarationsOf(tag)]) : inherited,
    lead: tag,
    holdsPart: false,
  };
}

/** A short tag that is kept on its own costs many times its length, so this many become one. */
const MOST_LOOSE_PIECES = 4096;

// Only tags of the element's own name count, so a fault within it fails that part alone, later.
function restOfElement(window: TextWindow, name: string): [content: string, endTag: string] {
  let content = '';
  let pieces: string[] = [];
  let size = 0;
  let depth = 1;
  for (let markup; (markup = nextMarkup(window));) {
    const { kind, raw } = markup;
    const isTag = kind === 'start' || kind === 'end';
    if (isTag && raw.includes(name) && nameOf(raw) === name) depth += kind === 'start' ? 1 : -1;
    if (depth === 0) return [content + pieces.join(''), raw];
    window.checkSize((size += raw.length));
    if (pieces.push(raw) < MOST_LOOSE_PIECES) continue;
    content += pieces.join('');
    pieces = [];
  }
  throw malformed(window, `it ends within <${name}>`);
}

function mismatch(window: TextWindow, endTag: string, expected: string): Error {
  const found = `</${nameOf(endTag).slice(0, 80)}>`;
  return malformed(
    window,
    expected ? `${found} cannot close <${expected}>` : `${found} closes nothing`,
  );
}

/** Puts text back into the elements that stood around it. */
export function wrap(text: string, parent: OpenElement): string {
  let wrapped = text;
  for (let up: OpenElement | undefined = parent; up; up = up.parent)
    wrapped = up.lead + wrapped + (up.parent ? `</${up.name}>` : '');
  return wrapped;
}
