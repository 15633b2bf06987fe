import * as z from 'zod';
import { toBytes } from '../core/convert.js';
import { defineFormat } from '../core/definitions.js';
import { JavaException } from '../core/java/exceptions.js';
import { LoadError } from '../core/problems.js';
import { placeIn } from './text-place.js';

const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

function decoded(text: string): Buffer {
  const padding = text.indexOf('=');
  const stray = text.search(/[^\w+/=\t\n\r -]/);
  const afterPadding = padding < 0 ? -1 : text.slice(padding).search(/[^=\s]/);
  if (stray < 0 && afterPadding < 0) return Buffer.from(text, 'base64');
  const [at, cause] =
    stray < 0
      ? [padding + afterPadding, 'data follows the padding']
      : [stray, `${JSON.stringify(text[stray])} is not one of its characters`];
  throw new JavaException(
    'java.lang.IllegalArgumentException',
    `Malformed Base64 at ${placeIn(text, at)}: ${cause}.`,
  );
}

export const base64 = defineFormat({
  name: 'base64',
  summary: 'Writes bytes as Base64 text, and reads them back.',
  example: '- marshal:\n    base64: {lineLength: 0}',
  options: z.object({
    lineLength: z
      .int()
      .default(76)
      .describe(
        'The characters in a line, rounded down to a multiple of 4; 0 for one line with no line end.',
      ),
    lineSeparator: z.string().default('\r\n').describe('Written after each line.'),
    urlSafe: z
      .boolean()
      .default(false)
      .describe('Writes - and _ for + and /, and no padding. Both kinds are always read.'),
  }),
  marshal({ lineLength, lineSeparator, urlSafe }) {
    const separator = lineSeparator.replaceAll('\\r', '\r').replaceAll('\\n', '\n');
    if (/[\w+/=-]/.test(separator))
      throw new LoadError('invalid-value', 'lineSeparator cannot hold a Base64 character.', {
        option: 'lineSeparator',
      });
    const width = lineLength - (lineLength % 4);
    return (exchange) => {
      const text =
        toBytes(exchange.body, exchange)?.toString(urlSafe ? 'base64url' : 'base64') ?? '';
      const lines: string[] = [];
      if (width > 0)
        for (let at = 0; at < text.length; at += width)
          lines.push(text.slice(at, at + width), separator);
      exchange.body = Buffer.from(width > 0 ? lines.join('') : text);
    };
  },
  unmarshal: () => (exchange) => {
    const { body } = exchange;
    const text =
      typeof body === 'string' ? body : (toBytes(body, exchange)?.toString('latin1') ?? '');
    exchange.body = decoded(text.replace(BYTE_ORDER_MARK, ''));
  },
});
