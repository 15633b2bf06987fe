import * as z from 'zod';
import { andThen } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineLanguage } from '../../core/definitions.js';
import { illegalArgument } from '../../core/java/exceptions.js';
import { javaRegex } from '../../core/java/regex.js';
import { LoadError } from '../../core/problems.js';
import { type Expression, withValue } from '../../core/processor.js';
import { preparedText } from '../../support/expressions/computed-text.js';
import { isPlainDelimiter } from '../../support/expressions/delimiter.js';
import { LazyList, skipping } from '../../support/expressions/lazy-list.js';
import { source } from '../../support/expressions/source.js';
import { cutAtPattern, cutBetween, PlainCutter } from './cutters.js';
import { countedGroups } from './groups.js';
import { windowOpener } from './input.js';
import type { TextWindow } from './text-window.js';
import { cutAtTags } from './xml-tags.js';

const options = z
  .object({
    token: z
      .string()
      .min(1)
      .meta({ aliases: ['expression'] })
      .describe('Where to cut: a text, a regular expression, or with xml the name of an element.'),
    endToken: z
      .string()
      .min(1)
      .optional()
      .describe('Takes what stands between the token and this.'),
    includeTokens: z
      .boolean()
      .default(false)
      .describe('With endToken, keeps both tokens in each part.'),
    regex: z
      .boolean()
      .default(false)
      .describe('Reads even a token such as "." or "|" as a regular expression.'),
    xml: z.boolean().default(false).describe('Takes the elements that the token names.'),
    inheritNamespaceTagName: z
      .string()
      .optional()
      .describe(
        'With xml, an outer element whose namespaces each part gets; * wraps it in its ancestors.',
      ),
    group: z.string().optional().describe('How many parts to join into one.'),
    groupDelimiter: z
      .string()
      .optional()
      .describe('What stands between joined parts; by default the token.'),
    skipFirst: z
      .boolean()
      .default(false)
      .describe('Leaves out the first part, such as a header row.'),
    source,
  })
  .meta({ shorthand: 'token' });

type Options = z.output<typeof options>;
type Cut = (window: TextWindow) => IterableIterator<string>;

export const tokenize = defineLanguage({
  name: 'tokenize',
  summary: 'The parts of a text or XML document, cut out as they are read.',
  example: `- split:
    tokenize: {token: "\\n", skipFirst: true}
    streaming: true
    steps:
      - log: "\${body}"`,
  options,
  async compile(written, route) {
    checkCombination(written);
    const opener = windowOpener(route, written.source, written.xml);
    return withValue(await cutter(written, route), (exchange, cut) => {
      const open = opener(exchange);
      return new LazyList(() => cut(open()));
    });
  },
});

function checkCombination({
  xml,
  regex,
  endToken,
  includeTokens,
  inheritNamespaceTagName,
}: Options): void {
  const refuse = (option: string, why: string): never => {
    throw new LoadError('invalid-value', `"${option}" ${why}.`, { option });
  };
  if (xml && endToken !== undefined) refuse('endToken', 'cannot be used with xml');
  if (regex && (xml || endToken !== undefined))
    refuse('regex', 'cannot be used with xml or endToken');
  if (!xml && inheritNamespaceTagName !== undefined)
    refuse('inheritNamespaceTagName', 'needs "xml: true"');
  if (includeTokens && !xml && endToken === undefined) refuse('includeTokens', 'needs an endToken');
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

function unescape(token: string): string {
  return token.replace(/\\(.)/g, (written, letter: string) => ESCAPES[letter] ?? written);
}

/** The token, the second token and the group size may each come from the message. */
async function cutter(written: Options, route: RouteContext): Promise<Expression<Cut>> {
  const secondName = written.xml ? 'inheritNamespaceTagName' : 'endToken';
  const [first, second, size] = await Promise.all([
    preparedText(route, 'token', written.token, (text) => firstToken(text, written)),
    preparedText(route, secondName, written[secondName] ?? '', unescape),
    preparedText(route, 'group', written.group ?? '1', groupSize),
  ]);
  return withValue(first, (exchange, token) =>
    andThen(second(exchange), (other) =>
      andThen(size(exchange), (count) =>
        arranged(cutOf(token, other, written), count, token.text, written),
      ),
    ),
  );
}

interface Token {
  readonly text: string;
  readonly pattern: RegExp | undefined;
}

function firstToken(written: string, { regex, xml, endToken, token }: Options): Token {
  const text = unescape(written);
  if (text === '') throw illegalArgument('The token is empty.');
  // Unless asked for, a token from a message is never run as a pattern.
  const mayBePattern = !xml && endToken === undefined && written === token;
  const isPattern = regex || (mayBePattern && !isPlainDelimiter(text));
  return { text, pattern: isPattern ? javaRegex(text, 'g') : undefined };
}

function groupSize(text: string): number {
  if (/^[1-9]\d*$/.test(text.trim())) return Number(text);
  throw illegalArgument(`"group" must be a whole number above 0, not "${text}".`);
}

function cutOf(
  { text, pattern }: Token,
  other: string,
  { xml, endToken, includeTokens }: Options,
): Cut {
  if (xml) return (window) => cutAtTags(window, text, other);
  if (endToken !== undefined) return (window) => cutBetween(window, text, other, includeTokens);
  return (window) => (pattern ? cutAtPattern(window, pattern) : new PlainCutter(window, text));
}

function arranged(
  cut: Cut,
  size: number,
  token: string,
  { skipFirst, groupDelimiter, xml }: Options,
): Cut {
  const wanted: Cut = skipFirst ? (window) => skipping(cut(window), 1) : cut;
  if (size === 1) return wanted;
  const between = groupDelimiter ?? (xml ? '' : token);
  return function* grouped(window) {
    for (const parts of countedGroups(window, wanted(window), size, (part) => part.length))
      yield parts.join(between);
  };
}
