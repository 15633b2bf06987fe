import { converterTo } from '../../core/convert.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Exchange } from '../../core/exchange.js';
import { Decimal, fromBigInt, isDouble, isNumber, toDouble } from '../../core/java/numbers.js';
import { isBinary, toBytes, toText } from '../../core/java/text.js';
import { LoadError } from '../../core/problems.js';
import type { KafkaOptions } from './options.js';

export interface Serde {
  read(bytes: Buffer): unknown;
  write(value: unknown, exchange: Exchange): Buffer;
}

/** A big-endian number of a fixed size. */
function fixed(
  type: string,
  size: number,
  read: (bytes: Buffer) => unknown,
  write: (bytes: Buffer, value: number) => unknown,
): Serde {
  const convert = converterTo(type);
  return {
    read(bytes) {
      if (bytes.length === size) return read(bytes);
      throw new JavaException(
        'org.apache.kafka.common.errors.SerializationException',
        `Size of data received by ${type}Deserializer is not ${size}`,
      );
    },
    write(value, exchange) {
      const bytes = Buffer.alloc(size);
      write(bytes, convert?.(value, exchange) as number);
      return bytes;
    },
  };
}

const text: Serde = {
  read: (bytes) => bytes.toString(),
  write: (value, exchange) => Buffer.from(toText(value, exchange) ?? ''),
};
const binary: Serde = {
  read: (bytes) => bytes,
  write: (value, exchange) => toBytes(value, exchange) ?? Buffer.alloc(0),
};
const integer = fixed(
  'Integer',
  4,
  (bytes) => bytes.readInt32BE(),
  (bytes, value) => bytes.writeInt32BE(value),
);
const long = fixed(
  'Long',
  8,
  (bytes) => fromBigInt(bytes.readBigInt64BE()),
  (bytes, value) => bytes.writeBigInt64BE(BigInt(value)),
);
const double = fixed(
  'Double',
  8,
  (bytes) => toDouble(bytes.readDoubleBE()),
  (bytes, value) => bytes.writeDoubleBE(Number(value)),
);

const SERDES = new Map([
  ['String', text],
  ['UUID', text],
  ['ByteArray', binary],
  ['ByteBuffer', binary],
  ['Bytes', binary],
  ['Integer', integer],
  ['Long', long],
  ['Double', double],
]);

export function serdeOf(
  options: KafkaOptions,
  option: `${'key' | 'value'}${'Serializer' | 'Deserializer'}`,
): Serde {
  const className = options[option];
  const known = /^org\.apache\.kafka\.common\.serialization\.(\w+?)(?:Des|S)erializer$/;
  const serde = SERDES.get(known.exec(className)?.[1] ?? '');
  if (serde) return serde;
  throw new LoadError(
    'needs-java',
    `${className} is a Java class. Use Kafka's own for ${[...SERDES.keys()].join(', ')}, and convert the body in the route.`,
    { option },
  );
}

/** As Camel writes a header: numbers in binary. Undefined for a value that it leaves out. */
export function headerBytes(value: unknown, exchange: Exchange): Buffer | undefined {
  if (typeof value === 'string') return Buffer.from(value);
  if (isBinary(value)) return binary.write(value, exchange);
  if (typeof value === 'boolean' || value instanceof Decimal) return text.write(value, exchange);
  if (!isNumber(value)) return undefined;
  if (isDouble(value)) return double.write(value, exchange);
  return (value === (Number(value) | 0) ? integer : long).write(value, exchange);
}
