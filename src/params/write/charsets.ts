import { decode, encode } from '../../core/charsets.js';
import { illegalArgument } from '../../core/java/exceptions.js';
import type { Notation } from '../media.js';

const NOT_ASCII = /[^\0-\x7f]/gu;

/** Keeps a body's text in a character set that lacks some of it, where encoding would write `?`. */
export function fitterTo(
  charset: string,
  notation: Notation | undefined,
): (body: string) => string {
  const fits = (text: string): boolean => decode(encode(text, charset), charset) === text;
  const escaped = (text: string, escape: (character: string) => string): string =>
    fits(text) ? text : text.replace(NOT_ASCII, (one) => (fits(one) ? one : escape(one)));
  const reference = (character: string): string => `&#${character.codePointAt(0)};`;
  const unit = (half: string): string => `\\u${half.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const whole = (text: string): string =>
    escaped(text, () => {
      throw illegalArgument(`A value holds a character that ${charset} lacks.`);
    });

  switch (notation) {
    case 'json':
      return (body) => escaped(body, (character) => character.replace(/[^]/g, unit));
    case 'xml':
      return (body) =>
        body
          .split(/(<!\[CDATA\[[^]*?\]\]>)/)
          .map((piece, index) =>
            escaped(piece, index % 2 ? (one) => `]]>${reference(one)}<![CDATA[` : reference),
          )
          .join('');
    case 'form':
      // A template's own escapes need not be UTF-8, and then stay.
      return (body) =>
        body.replace(/(?:%[C-F][\dA-F](?:%[89AB][\dA-F])+)+/g, (run) => {
          const text = Buffer.from(run.replaceAll('%', ''), 'hex').toString();
          if (text.includes('\ufffd')) return run;
          return encode(whole(text), charset).toString('hex').toUpperCase().replace(/../g, '%$&');
        });
    default:
      return whole;
  }
}
