import type * as Slimdom from 'slimdom';
import { scanXml, type XmlLimits } from '../xml/scan.js';

const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** The tree that fontoxpath reads. `strips` drops the texts that are only white space. */
export function parseDom(
  dom: typeof Slimdom,
  xml: string,
  limits: XmlLimits,
  strips: boolean,
): Slimdom.Document {
  const document = new dom.Document();
  let parent: Slimdom.Node = document;
  let text = '';
  function endText(): void {
    if (strips ? /[^ \t\r\n]/.test(text) : text !== '')
      parent.appendChild(document.createTextNode(text));
    text = '';
  }
  scanXml(xml, limits, {
    open({ name, names = [], values, declarations }, cursor) {
      endText();
      const element = document.createElementNS(cursor.uriOf(name, 'element') || null, name);
      for (const [prefix, uri] of declarations ?? [])
        element.setAttributeNS(XMLNS, prefix ? `xmlns:${prefix}` : 'xmlns', uri);
      for (const key of names.sort())
        element.setAttributeNS(cursor.uriOf(key, 'attribute') || null, key, values[key] as string);
      parent = parent.appendChild(element);
    },
    close() {
      endText();
      parent = parent.parentNode as Slimdom.Node;
    },
    text: (piece) => void (text += piece),
    instruction(target, body) {
      endText();
      parent.appendChild(document.createProcessingInstruction(target, body));
    },
  });
  return document;
}
