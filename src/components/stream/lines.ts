import { detectCharset, streamDecoder, withoutBom } from '../../core/charsets.js';
import { foreignLineOf } from '../../core/code-pages.js';
import { bufferedBody } from '../../support/bodies/limits.js';

/** The lines of a stream, however they end. Without a character set, its start tells. */
export async function* linesOf(
  chunks: AsyncIterable<Buffer>,
  charset: string | undefined,
  longest: number,
): AsyncIterable<string> {
  let decoder: ReturnType<typeof streamDecoder> | undefined;
  let guessed: string | undefined;
  let [partial, isStart, afterReturn] = ['', true, false];
  for await (const chunk of chunks) {
    decoder ??= streamDecoder(charset ?? (guessed = detectCharset(chunk, true)));
    if (guessed === 'windows-1252' && foreignLineOf(chunk) !== undefined)
      throw new RangeError('The text is neither UTF-8 nor Windows-1252. Set the option encoding.');
    let text = decoder.write(chunk);
    if (text === '') continue;
    if (isStart) text = withoutBom(text);
    // The two halves of a CRLF may arrive apart.
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    [isStart, afterReturn] = [false, text.endsWith('\r')];
    const lines = text.split(/\r\n?|\n/);
    lines[0] = partial + (lines[0] ?? '');
    partial = lines.pop() ?? '';
    yield* lines;
    if (partial.length > longest)
      throw new RangeError(`A line is longer than ${bufferedBody.key}.`);
  }
  partial += decoder?.end() ?? '';
  if (partial !== '') yield partial;
}
