import { converterTo } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import { simpleName } from '../../../core/java/exceptions.js';
import { isMap } from '../../../core/java/maps.js';
import { isIntegral, isNumber } from '../../../core/java/numbers.js';
import { isBinary } from '../../../core/java/text.js';
import type { JavaClass } from '../../../core/java/types.js';
import { isCollection, print } from '../runtime/basics.js';
import { caster, instanceOf, PRIMITIVES } from '../runtime/casts.js';
import { convertible } from '../runtime/exporting.js';
import { newInputStream } from '../runtime/input-streams.js';
import { isInt } from '../runtime/number-types.js';
import { differs } from '../runtime/run.js';
import { isJavaArray, javaArray, typeNameOf } from '../runtime/values.js';
import { newReader } from './io.js';

/* `getBody(Type)` and the like, which give null where Camel has no converter. */

const isTextOrBytes = (value: unknown): boolean => typeof value === 'string' || isBinary(value);
const isTextOrNumber = (value: unknown): boolean => isTextOrBytes(value) || isNumber(value);

/** The values that Camel converts to each type, beyond those that have it already. */
const CONVERTED: readonly (readonly [types: RegExp, takes: (value: unknown) => boolean])[] = [
  [/^Long$/, (value) => isTextOrNumber(value) || value instanceof Date],
  [/^(Integer|Short|Byte|Double|Float|Number|BigInteger)$/, isTextOrNumber],
  [/^(Boolean|Character|InputStream|Reader|byte\[\])$/, isTextOrBytes],
  [/^Date$/, isIntegral],
  [/^(\w*(List|Set)|Collection)$/, (value) => isCollection(value) || isMap(value)],
  [/^(BigDecimal|\w*Map|CharSequence)$/, () => false],
];

function asScriptValue(value: unknown, className: string): unknown {
  if (value instanceof Buffer && className === 'byte[]') return javaArray(value.subarray());
  if (value instanceof Buffer && className.endsWith('InputStream')) return newInputStream(value);
  if (className === 'java.io.Reader') return newReader(print(value));
  return isNumber(value) ? caster(className, false)(value) : value;
}

export function convertedTo(
  value: unknown,
  type: JavaClass | undefined,
  exchange: Exchange,
): unknown {
  if (!type) return value;
  const { name } = type;
  if (value === null) return name === 'boolean' ? false : null;
  if (name === 'java.lang.String' && Array.isArray(value) && isJavaArray(value))
    differs("Camel gives an array's address as its text, not its items. Add .toList() or .join().");
  const convert = converterTo(name);
  if (!convert) return instanceOf(value, name) ? value : null;
  const simple = PRIMITIVES.get(name) ?? simpleName(name);
  const isInCamel =
    instanceOf(value, name) ||
    (CONVERTED.find(([types]) => types.test(simple))?.[1](value) ?? true);
  let converted: unknown;
  try {
    converted = convert(convertible(value), exchange);
  } catch (error) {
    if (simple === 'Boolean' ? isInt(value) : isInCamel) throw error;
    return null;
  }
  if (!isInCamel && converted !== value)
    differs(
      `Camel has no converter from ${typeNameOf(value)} to ${name}, and gives null. camelts converts it. Write "as ${simple}" after a plain read.`,
    );
  return asScriptValue(converted, name);
}
