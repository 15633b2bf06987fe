const FIRST = String.raw`:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`;

/** A name of an element or attribute, by XML 1.0. */
export const XML_NAME = new RegExp(
  String.raw`^[${FIRST}][\u0300-\u036f${FIRST}.\d\xb7\u203f\u2040-]*$`,
  'u',
);

/** A character that XML 1.0 cannot carry, not even as a reference. */
export const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
