/** How a result is written, beyond what `xsl:output` says. */
export interface Layout {
  properties(): Record<string, unknown>;
  finish(result: string): string;
}

export const SAXON_LAYOUT: Layout = { properties: () => ({}), finish: (result) => result };

/** The JDK indents by four, keeps the root on the declaration's line, and adds no DOCTYPE to HTML. */
export function xalanLayout(property: (name: string) => string | undefined): Layout {
  if (property('method') === 'text') return SAXON_LAYOUT;
  const indents = /^(yes|true|1)$/.test(property('indent') ?? '');
  const wantsHtml5 = (property('html-version') ?? property('version'))?.startsWith('5') === true;
  const spaces = Number(property('indent-amount') ?? 4);
  return {
    properties: () => ({ 'Q{http://saxon.sf.net/}indent-spaces': spaces }),
    finish(result) {
      const text = wantsHtml5 ? result : result.replace(/^<!DOCTYPE html>\s*/, '');
      if (!indents) return text;
      return `${text.replace(/^(<\?xml [^>]*encoding="[^"]*"\?>)\n(?!<!DOCTYPE)/, '$1').trimEnd()}\n`;
    },
  };
}
