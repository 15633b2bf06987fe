import type * as Libxml from 'libxml2-wasm';

/**
 * Parses text with libxml2, which loads nothing from outside it. The caller disposes of the result.
 * `isChecked` lifts libxml2's own limits, for text that has passed those of camelts.
 */
export function parseDocument(
  { XmlDocument, ParseOption: flags }: typeof Libxml,
  text: string,
  isChecked: boolean,
  url?: string,
): Libxml.XmlDocument {
  const option =
    flags.XML_PARSE_NO_XXE |
    flags.XML_PARSE_NONET |
    flags.XML_PARSE_IGNORE_ENC |
    flags.XML_PARSE_BIG_LINES |
    flags.XML_PARSE_COMPACT |
    (isChecked ? flags.XML_PARSE_HUGE : 0);
  return XmlDocument.fromBuffer(Buffer.from(text), { option, url });
}
