import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import {
  detectCharset,
  isKnownCharset,
  isMostlyUtf8,
  isUtf8Name,
  streamDecoder,
  withoutBom,
} from '../../core/charsets.js';
import { refuseOtherCodePages } from '../../core/code-pages.js';
import { declaredCharsetOf, isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { StreamBody } from '../../core/stream-body.js';
import { chunksOf } from './chunks.js';

/**
 * Any value as a document's text, a piece at a time and afresh for each call of the result.
 * It drops a byte order mark, and detects a character set that nothing declares.
 */
export function textChunksOf(
  value: unknown,
  exchange: Exchange,
  isXml = false,
): () => Iterable<string> {
  if (!isBinary(value)) {
    const text = withoutBom(toText(value, exchange) ?? '');
    return () => [text];
  }
  const charset =
    (value instanceof StreamBody ? value.charset : undefined) ?? declaredCharsetOf(exchange);
  return () => decoded(value, charset, isXml);
}

function* decoded(
  content: Uint8Array | StreamBody,
  declared: string | undefined,
  isXml: boolean,
): Generator<string> {
  let decoder: ReturnType<typeof streamDecoder> | undefined;
  let guessed: string | undefined;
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
        charset ?? (guessed = detectCharset(chunk, unread > 0 && endsWithinCharacter(chunk))),
      );
    }
    const text = decoder.write(chunk);
    if (guessed === 'windows-1252') {
      refuseOtherCodePages(chunk, isStart);
      if (isMostlyUtf8(chunk)) throw mixedText();
    } else if (isUtf8Name(guessed ?? declared ?? '') && hasFaults(chunk, text)) throw mixedText();
    yield isStart ? withoutBom(text) : text;
    isStart &&= text === '';
  }
  yield decoder?.end() ?? '';
}

/** The first character is let off, since it may have begun in the chunk before. */
const hasFaults = (chunk: Buffer, text: string): boolean =>
  text.includes('\ufffd', 1) && !chunk.includes('\ufffd');

function mixedText(): JavaException {
  const message =
    'The text is UTF-8 in part, or is said to be, but goes on in another character set. Save it in one, or name one in the CamelCharsetName header.';
  return new JavaException('java.nio.charset.MalformedInputException', message);
}

function endsWithinCharacter(utf8: Buffer): boolean {
  const tail = utf8.subarray(-3).toString('latin1');
  return /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/.test(tail);
}

function decoderFor(charset: string): ReturnType<typeof streamDecoder> {
  return isUtf8Name(charset) ? new StringDecoder('utf8') : streamDecoder(charset);
}

function xmlCharsetOf(start: Buffer): string | undefined {
  const name = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(
    start.toString('latin1', 0, 200),
  )?.[1];
  // One that reads as ASCII cannot be in UTF-16, and editors leave UTF-8 standing when they save otherwise.
  return name !== undefined && !/^utf/i.test(name) && isKnownCharset(name) ? name : undefined;
}
