const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const DECLARATION = /<!--[^]*?(?:-->|$)|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|\w)/g;
const DEEPEST = 40;

/**
 * Adds the entities that a DOCTYPE declares to a parser's table. Each expands when it is used,
 * and only to text that stands in the DOCTYPE itself.
 */
export function declareEntities(
  doctype: string,
  table: Record<string, string>,
  limit: number,
  fail: (reason: string) => never,
): void {
  const declared = new Map<string, string | undefined>();
  let spent = 0;

  function expand(name: string, depth: number): string {
    if (!declared.has(name)) fail(`The entity &${name}; is not declared`);
    const value = declared.get(name) ?? fail(`The external entity &${name}; is never loaded`);
    if (value.includes('<')) fail(`The entity &${name}; holds markup, where only text is read`);
    if (depth > DEEPEST) fail(`The entity &${name}; refers to itself, or nests too deep`);
    spent += value.length + 1;
    if (spent > limit)
      fail(`Entities expand past ${limit} characters (camelts.limits.xmlEntityExpansion)`);
    return value.replace(/&([^&;\s]+);/g, (_, inner: string) => {
      if (!inner.startsWith('#')) return PREDEFINED.get(inner) ?? expand(inner, depth + 1);
      const code = Number(inner.replace('#', '0'));
      return code > 0 && code <= 0x10ffff
        ? String.fromCodePoint(code)
        : fail(`&${inner}; is no character`);
    });
  }

  for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
    if (name === undefined || declared.has(name) || PREDEFINED.has(name)) continue;
    declared.set(name, double ?? single);
    Object.defineProperty(table, name, { get: () => expand(name, 0) });
  }
}
