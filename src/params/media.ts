import { essenceOf } from '../support/http/media-types.js';

export type Notation = 'json' | 'xml' | 'form';

/** The notation of a media type, if parameters can be read from it and written to it. */
export function notationOf(contentType: string): Notation | undefined {
  const type = essenceOf(contentType);
  if (type.endsWith('json')) return 'json';
  if (type.endsWith('xml')) return 'xml';
  return type === 'application/x-www-form-urlencoded' ? 'form' : undefined;
}

/** The field that holds the text of an XML element which also has attributes or children. */
export const XML_TEXT = '#text';
