import * as z from 'zod';
import { decode } from '../../core/charsets.js';
import type { Context } from '../../core/context.js';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { charsetOption, CodecPart, RAW, textCodec } from './codecs.js';
import { delimited, enclosed, lengthPrefixed } from './framing.js';
import { frameSize } from './limits.js';

type Stages = CodecPart['stages'];

function part<Shape extends z.ZodRawShape>(
  name: string,
  summary: string,
  shape: Shape,
  stages: (options: z.output<z.ZodObject<Shape>>, context: Context) => Stages,
): BeanTypeDefinition {
  return defineBeanType({
    name,
    summary,
    options: z.object(shape),
    constructorOptions: Object.keys(shape),
    create: (options, context) => new CodecPart(stages(options, context)),
  });
}

const NETTY = 'io.netty.handler.codec';
const HL7 = 'org.apache.camel.component.hl7';

const charset = charsetOption.describe('The character set; by default UTF-8.');
const fieldLength = z.int().min(1).max(8).describe('How many bytes state the length.');
const mark = (byDefault: string, words: string): z.ZodDefault<z.ZodString> =>
  z.string().default(byDefault).describe(words);

const HL7_OPTIONS = {
  charset,
  startByte: mark('0x0b', 'The byte before a message.'),
  endByte1: mark('0x1c', 'The first byte after it.'),
  endByte2: mark('0x0d', 'The second byte after it.'),
  produceString: z.boolean().default(true).describe('If false, the body is bytes.'),
  convertLFtoCR: z.boolean().default(false).describe('Turns line feeds into segment ends.'),
};
type Hl7Options = z.output<z.ZodObject<typeof HL7_OPTIONS>>;

function byteOf(options: Hl7Options, option: 'startByte' | 'endByte1' | 'endByte2'): number {
  const text = options[option];
  const byte = text.length === 1 ? text.charCodeAt(0) : Number(text);
  if (Number.isInteger(byte) && byte >= 0 && byte < 256) return byte;
  throw new LoadError('invalid-value', `${option} is a character, or a byte such as 0x0b.`, {
    option,
  });
}

const hl7End = (options: Hl7Options): Buffer =>
  Buffer.of(byteOf(options, 'endByte1'), byteOf(options, 'endByte2'));

function hl7Decoding(options: Hl7Options, context: Context): Stages {
  const limit = { bytes: context.setting(frameSize), setBy: frameSize.key };
  return {
    framing: enclosed(byteOf(options, 'startByte'), hl7End(options), limit),
    decode(frame) {
      if (!options.produceString) return frame;
      const text = decode(frame, options.charset);
      return options.convertLFtoCR ? text.replaceAll('\n', '\r') : text;
    },
  };
}

function hl7Encoding(options: Hl7Options): Stages {
  const [start, end] = [Buffer.of(byteOf(options, 'startByte')), hl7End(options)];
  return {
    encode: textCodec(options.charset).encode,
    wrap(bytes) {
      if (!bytes.includes(end)) return Buffer.concat([start, bytes, end]);
      const message = 'The message holds the bytes that end an MLLP frame.';
      throw new JavaException('java.lang.IllegalArgumentException', message);
    },
  };
}

function prependLength(bytes: Buffer, size: number, includesItself: boolean): Buffer {
  const length = bytes.length + (includesItself ? size : 0);
  if (length >= 256 ** size) {
    const message = `The length ${length} does not fit into ${size} byte(s).`;
    throw new JavaException('java.lang.IllegalArgumentException', message);
  }
  const field = Buffer.alloc(8);
  field.writeBigUInt64BE(BigInt(length));
  return Buffer.concat([field.subarray(8 - size), bytes]);
}

export const CODEC_BEANS: readonly BeanTypeDefinition[] = [
  part(`${NETTY}.string.StringDecoder`, 'Reads frames as text.', { charset }, (options) => ({
    decode: textCodec(options.charset).decode,
  })),
  part(`${NETTY}.string.StringEncoder`, 'Writes the body as text.', { charset }, (options) => ({
    encode: textCodec(options.charset).encode,
  })),
  part(`${NETTY}.bytes.ByteArrayDecoder`, 'Reads frames as bytes.', {}, () => ({
    decode: RAW.decode,
  })),
  part(`${NETTY}.bytes.ByteArrayEncoder`, 'Writes the body as bytes.', {}, () => ({
    encode: RAW.encode,
  })),
  part(
    `${NETTY}.LineBasedFrameDecoder`,
    'Cuts frames at line ends.',
    { maxLength: z.int().min(1).describe('The longest line, in bytes.') },
    ({ maxLength }) => ({ framing: delimited('line', { bytes: maxLength, setBy: 'maxLength' }) }),
  ),
  part(
    `${NETTY}.LengthFieldBasedFrameDecoder`,
    'Cuts frames by the length that each states.',
    {
      maxFrameLength: z.int().min(1).describe('The longest frame, in bytes.'),
      lengthFieldOffset: z.int().min(0).describe('Where the length stands.'),
      lengthFieldLength: fieldLength,
      lengthAdjustment: z.int().default(0).describe('Added to the stated length.'),
      initialBytesToStrip: z.int().min(0).default(0).describe('Bytes to drop from each frame.'),
    },
    (field) => ({ framing: lengthPrefixed(field) }),
  ),
  part(
    `${NETTY}.LengthFieldPrepender`,
    'Writes the length before each message.',
    {
      lengthFieldLength: fieldLength,
      lengthIncludesLengthFieldLength: z.boolean().default(false).describe('Counts those too.'),
    },
    (field) => ({
      wrap: (bytes) =>
        prependLength(bytes, field.lengthFieldLength, field.lengthIncludesLengthFieldLength),
    }),
  ),
  part(`${HL7}.HL7MLLPNettyDecoderFactory`, 'Reads MLLP frames.', HL7_OPTIONS, hl7Decoding),
  part(`${HL7}.HL7MLLPNettyEncoderFactory`, 'Writes MLLP frames.', HL7_OPTIONS, hl7Encoding),
  part(`${HL7}.HL7MLLPCodec`, 'Reads and writes MLLP frames.', HL7_OPTIONS, (options, context) => ({
    ...hl7Decoding(options, context),
    ...hl7Encoding(options),
  })),
];
