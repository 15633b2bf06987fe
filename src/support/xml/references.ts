const NAMED: Readonly<Record<string, string>> = {
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  '"': '&quot;',
};

/** One character as XML and HTML escape it. */
export const referenceTo = (char: string): string => NAMED[char] ?? `&#${char.charCodeAt(0)};`;
