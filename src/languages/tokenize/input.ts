import type { RouteContext } from '../../core/context.js';
import { isBinary } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { claimBytes } from '../../core/message-memory.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { textChunksOf } from '../../support/bodies/text-chunks.js';
import { sourceReader } from '../../support/expressions/source.js';
import { TextWindow } from './text-window.js';

/** Two bytes a character, thrice: the pieces that were read, those joined, and the part before. */
const PART_COPIES = 6;

/** Takes a message's input at once, and gives a way to read it later, any number of times. */
export function windowOpener(
  route: RouteContext,
  source: string | undefined,
  isXml: boolean,
): (exchange: Exchange) => () => TextWindow {
  const read = sourceReader(source, route.application);
  const { bufferedBody } = bodyLimits(route);
  return (exchange) => {
    const value = read(exchange);
    const chunks = textChunksOf(value, exchange, isXml);
    if (!isBinary(value)) return () => new TextWindow(chunks(), Infinity);
    return () => new TextWindow(chunks(), bufferedBody, (size) => claimPart(exchange, size));
  };
}

function claimPart(exchange: Exchange, characters: number): void {
  try {
    claimBytes(exchange, characters, PART_COPIES);
  } catch (cause) {
    const [reason] = (cause as Error).message.split('. ');
    throw new JavaException(
      'java.io.IOException',
      `One part is longer than ${characters} characters. ${reason}. Check the token, or raise the limit.`,
      { cause },
    );
  }
}
