import type { TextWindow } from './text-window.js';
import { type OpenElement, wrap, xmlParts } from './xml-elements.js';
import { declaring, nameOf } from './xml-markup.js';

function isNamed({ name }: OpenElement, wanted: string): boolean {
  return name === wanted || (name.endsWith(wanted) && name.at(-wanted.length - 1) === ':');
}

/**
 * The elements of one name, with any prefix. `inheritFrom` names the element whose
 * namespaces they take along, or is `*` to wrap each in the document around it.
 */
export function* cutAtTags(
  window: TextWindow,
  tag: string,
  inheritFrom: string,
): Generator<string> {
  const name = nameOf(tag);
  const ancestor = nameOf(inheritFrom);
  const wraps = ancestor === '*';
  const parts = xmlParts(window, { matches: (element) => isNamed(element, name), wraps });
  for (const { parent, startTag, content, endTag } of parts) {
    if (wraps) yield wrap(startTag + content + endTag, parent);
    else if (ancestor === '') yield startTag + content + endTag;
    else yield inheriting(startTag, parent, ancestor) + content + endTag;
  }
}

function inheriting(startTag: string, parent: OpenElement, ancestor: string): string {
  for (let up: OpenElement | undefined = parent; up; up = up.parent)
    if (isNamed(up, ancestor)) return declaring(startTag, up.namespaces);
  return startTag;
}
