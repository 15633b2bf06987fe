import { init, parse } from 'es-module-lexer';

await init;

/** Many files import a function of these, and few runs call one. */
const SLOW_TO_LOAD = ['node:crypto', 'node:module', 'node:tls'];

/**
 * Rewrites one of esbuild's ES module chunks as a function that returns its exports, because V8's
 * code cache is open to scripts only. Imports become constants, so calls across chunks cost nothing.
 * That would break an exported `let`, of which the source has none.
 */
export function asFunction(code, chunkNumber) {
  const [imports, exports] = parse(code);
  const edits = imports.map(({ n: specifier, ss: start, se: end, d: dynamicAt }) => {
    const chunk = specifier === undefined ? undefined : chunkNumber(specifier);
    const target = JSON.stringify(specifier);
    if (dynamicAt < 0) {
      const load = SLOW_TO_LOAD.includes(specifier) ? '__external.lazily' : '__external';
      const module = chunk === undefined ? `${load}(${target})` : `__chunk(${chunk})`;
      return { start, end, text: staticImport(code.slice(start, end), module) };
    }
    if (chunk !== undefined) return { start, end, text: `__later(${chunk})` };
    return { start, end: dynamicAt, text: '__import' };
  });

  const fields = exports.map(
    ({ n: name, ln: local }) => `${JSON.stringify(name)}:${local ?? '__default'}`,
  );
  const statements = new Set(exports.map(({ s }) => code.lastIndexOf('export', s - 1)));
  for (const start of statements) {
    const [text] = /export\s*(\{[^}]*\};?|default)/y.exec(code.slice(start)) ?? [];
    // A name such as `exportFiles` within the list is no statement.
    if (text)
      edits.push({
        start,
        end: start + text.length,
        text: text.endsWith('default') ? 'const __default=' : '',
      });
  }

  let body = code;
  for (const { start, end, text } of edits.sort((a, b) => b.start - a.start)) {
    body = body.slice(0, start) + text + body.slice(end);
  }
  // esbuild leaves such letters in regular expressions, and the loader reads one byte a character.
  body = body.replace(
    /[\u0080-\uffff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `(function(require,__chunk,__later,__external,__import,__url,__filename,__dirname){"use strict";${body}\nreturn{${fields}}})`;
}

function staticImport(statement, module) {
  const [, clause] = /^import\s*([^"']*?)\s*from\s*["']/.exec(statement) ?? [];
  if (clause === undefined) return module;
  const [, first, namespace, named] = /^([\w$]+)?\s*,?\s*(?:\*\s*as\s+([\w$]+)|\{([^}]*)\})?$/.exec(
    clause,
  );
  const names = [first && `default:${first}`, named?.replace(/\s+as\s+/g, ':')].filter(Boolean);
  const bindings = [namespace, names.length > 0 && `{${names}}`].filter(Boolean);
  return bindings.length > 0
    ? `const ${bindings.map((binding) => `${binding}=${module}`)}`
    : module;
}
