import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { detectCharset, isKnownCharset, streamDecoder, withoutBom } from '../../core/charsets.js';
import type { RouteContext } from '../../core/context.js';
import { declaredCharsetOf, isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { StreamBody } from '../../core/stream-body.js';
import { chunksOf } from '../../support/bodies/chunks.js';
import { bodyLimits } from '../../support/bodies/limits.js';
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
    if (!isBinary(value)) {
      const text = withoutBom(toText(value, exchange) ?? '');
      return () => new TextWindow([text], Infinity);
    }
    const charset =
      (value instanceof StreamBody ? value.charset : undefined) ?? declaredCharsetOf(exchange);
    return () => new TextWindow(decoded(value, charset, isXml), bufferedBody);
  };
}

function* decoded(
  content: Uint8Array | StreamBody,
  declared: string | undefined,
  isXml: boolean,
): Generator<string> {
  let decoder: ReturnType<typeof streamDecoder> | undefined;
  let isStart = true;
  let unread = content instanceof StreamBody ? content.size : content.length;
  for (const chunk of chunksOf(content)) {
    unread -= chunk.length;
    if (!decoder) {
      const charset = declared ?? (isXml && isStart ? xmlCharsetOf(chunk) : undefined);
      // ASCII is the same in UTF-8 and Windows-1252, so the choice waits for the first other byte.
      if (charset === undefined && isAscii(chunk) && !(isStart && chunk.includes(0))) {
        isStart = false;
        yield chunk.toString('latin1');
        continue;
      }
      decoder = decoderFor(
        charset ?? detectCharset(chunk, unread > 0 && endsWithinCharacter(chunk)),
      );
    }
    const text = decoder.write(chunk);
    yield isStart ? withoutBom(text) : text;
    isStart &&= text === '';
  }
  yield decoder?.end() ?? '';
}

function endsWithinCharacter(utf8: Buffer): boolean {
  const tail = utf8.subarray(-3).toString('latin1');
  return /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/.test(tail);
}

function decoderFor(charset: string): ReturnType<typeof streamDecoder> {
  return /^utf-?8$/i.test(charset) ? new StringDecoder('utf8') : streamDecoder(charset);
}

function xmlCharsetOf(start: Buffer): string | undefined {
  const name = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(
    start.toString('latin1', 0, 200),
  )?.[1];
  // A declaration that reads as ASCII cannot be in UTF-16, whatever it says.
  return name !== undefined && !/^utf-?(16|32)/i.test(name) && isKnownCharset(name)
    ? name
    : undefined;
}
