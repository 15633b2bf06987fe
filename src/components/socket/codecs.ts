import * as z from 'zod';
import { decode, encode, isKnownCharset } from '../../core/charsets.js';
import type { Context } from '../../core/context.js';
import { isBinary, toBytes, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import { type Framing, unframed } from './framing.js';

/** How messages lie on the wire. */
export interface Codec {
  readonly framing: Framing;
  readonly isLines?: boolean;
  readonly decode: (frame: Buffer) => unknown;
  readonly encode: (body: unknown, exchange: Exchange) => Buffer;
}

/** A codec bean: one stage of decoding, of encoding, or of both. */
export class CodecPart {
  constructor(readonly stages: Partial<Codec> & { readonly wrap?: (bytes: Buffer) => Buffer }) {}
}

export const charsetOption = z
  .string()
  .refine(isKnownCharset, 'No character set has this name.')
  .optional();

export const RAW: Codec = {
  framing: unframed,
  decode: (frame) => frame,
  encode: (body, exchange) => toBytes(body, exchange) ?? Buffer.alloc(0),
};

/** Text in a character set. Bytes pass as they are. */
export function textCodec(charset = 'UTF-8'): Omit<Codec, 'framing'> {
  return {
    decode: (frame) => decode(frame, charset),
    encode: (body, exchange) =>
      isBinary(body) ? RAW.encode(body, exchange) : encode(toText(body, exchange) ?? '', charset),
  };
}

/** Text to which `ending` is added, unless it is there already. */
export function lineCodec(framing: Framing, ending: string, charset = 'UTF-8'): Codec {
  return {
    framing,
    isLines: true,
    decode: (frame) => decode(frame, charset),
    encode(body, exchange) {
      const text = toText(body, exchange) ?? '';
      return encode(text.endsWith(ending) ? text : text + ending, charset);
    },
  };
}

/** The codec that beans make together. `references` has the beans by the option that names them. */
export async function codecOfBeans(
  context: Context,
  references: Readonly<Record<string, readonly string[] | undefined>>,
): Promise<Codec> {
  let codec = RAW;
  const wrappers: ((bytes: Buffer) => Buffer)[] = [];
  for (const [option, names = []] of Object.entries(references))
    for (const name of names) {
      const { wrap, ...stages } = (await partNamed(context, name, option)).stages;
      codec = { ...codec, ...stages };
      // Netty passes a message through its encoders from the last to the first.
      if (wrap) wrappers.unshift(wrap);
    }
  const inner = codec.encode;
  return {
    ...codec,
    encode: (body, exchange) =>
      wrappers.reduce((bytes, wrap) => wrap(bytes), inner(body, exchange)),
  };
}

async function partNamed(context: Context, name: string, option: string): Promise<CodecPart> {
  const bean = await context.bean(name, { option });
  if (!bean.isUserCode && bean.value instanceof CodecPart) return bean.value;
  const message = `${bean.className} is not a built-in codec. Receive bytes, and decode them in the route.`;
  throw new LoadError('needs-java', message, { option });
}
