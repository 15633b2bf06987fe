import type { RouteContext } from '../../core/context.js';
import { isBinary } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { textChunksOf } from '../../support/bodies/text-chunks.js';
import { sourceReader } from '../../support/expressions/source.js';
import { TextWindow } from './text-window.js';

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
    const limit = isBinary(value) ? bufferedBody : Infinity;
    return () => new TextWindow(chunks(), limit);
  };
}
