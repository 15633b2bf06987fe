const JSON_ESCAPE = /\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})/g;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};

const fromJson = (text: string): string =>
  text.replace(JSON_ESCAPE, (escape) => JSON.parse(`"${escape}"`) as string);

const fromXml = (text: string): string =>
  text.replace(
    /<!\[CDATA\[|\]\]>|&(?:(lt|gt|amp|quot|apos)|#(\d{1,6}|x[\dA-Fa-f]{1,5}));/g,
    (_, name?: string, code?: string) =>
      code ? String.fromCodePoint(Number(code.replace('x', '0x'))) : (ENTITIES[name ?? ''] ?? ''),
  );

const fromForm = (text: string): string =>
  text
    .replaceAll('+', ' ')
    .replace(/(?:%[\dA-Fa-f]{2})+/g, (run) =>
      Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
    );

/** A text as it stands, and with the escapes of JSON, of XML or of a form taken out. */
export function readingsOf(text: string): string[] {
  return /[\\&%+\]]/.test(text) ? [text, fromJson(text), fromXml(text), fromForm(text)] : [text];
}
