import { Composer, type CST, type Document, Lexer, Parser } from 'yaml';

export interface YamlBounds {
  readonly nesting: number;
  readonly tokens: number;
}

export type BoundedYaml =
  | { readonly documents: Document.Parsed[]; readonly passed?: undefined }
  | { readonly passed: keyof YamlBounds; readonly offset: number };

// Beside the open collections, the parser's stack holds the document and a scalar.
const STACK_EXTRAS = 3;

/**
 * Parses YAML, with every scalar as text. The library spends some 300 bytes on a token, so the
 * bounds are held while it reads, and not on what it has built.
 */
export function parseBoundedYaml(text: string, bounds: YamlBounds): BoundedYaml {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    const { offset } = parser;
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (++count > bounds.tokens) return { passed: 'tokens', offset };
    if (parser.stack.length > bounds.nesting + STACK_EXTRAS) return { passed: 'nesting', offset };
  }
  for (const token of parser.end()) tokens.push(token);
  const composer = new Composer({ schema: 'failsafe', resolveKnownTags: false, uniqueKeys: false });
  // It makes an Error of every fault, and a file may have one in each token.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    // An empty document is forced only to carry the faults that stand outside any other.
    const documents = [...composer.compose(tokens, true, text.length)];
    return { documents: documents.filter(({ contents, errors }) => contents || errors.length > 0) };
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
