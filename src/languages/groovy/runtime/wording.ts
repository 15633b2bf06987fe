import { JavaException, simpleName } from '../../../core/java/exceptions.js';
import { differs } from './run.js';

/*
 * Scripts put an exception's message in their replies. Those of built-in exceptions are Java 17's
 * where that is known. To read any other is worth a warning.
 */

/** By class, the messages that are Java's wherever they arise. */
const JAVA_MESSAGES: Record<string, RegExp | undefined> = {
  ArithmeticException:
    /^(Division (by zero|undefined)|\/ by zero|BigInteger .*|Rounding necessary|Overflow|integer overflow|Non-terminating .*)$/,
  NumberFormatException:
    /^(For input|empty String|multiple points|Character |No digits|Not a digit|Cannot parse null|Zero length|Illegal embedded|Value out of|Too many nonzero)/,
  NullPointerException: /^Cannot (get property|invoke method|execute null)/,
  IndexOutOfBoundsException:
    /^(Index -?\d+ out of|Index: |(to|from)Index = |index is out of|No group \d)/,
  ArrayIndexOutOfBoundsException: /^(Index -?\d+ out of|Negative array index)/,
  StringIndexOutOfBoundsException: /^(begin|String index)/,
  NoSuchElementException: /^(No value present|Cannot )/,
  IllegalStateException: /^(No match found|Duplicate key|stream has|MAC not)/,
  IllegalArgumentException:
    /^(Text must not|Illegal base64|Invalid UUID|No enum constant|No group with|multiply\(\)|Cannot format given|Cannot compare .* with value)/,
  RuntimeException: /^bad character/,
  IllegalFormatConversionException: /^/,
  MissingFormatArgumentException: /^/,
  GroovyRuntimeException: /^Ambiguous/,
  GroovyCastException:
    /^Cannot cast ('null'|object '.{0,99}' with class 'java\.lang\.(String|Boolean|Integer)' to class '[\w.]+'$)/,
  ParseException: /^Unparseable/,
  DateTimeException: /^Invalid (date '|value for \w+ \()/,
  DateTimeParseException:
    /^Text (?!'[+-]).*( at index \d+$|to a \w+$|parsed: Invalid (date '|value for \w+ \())/s,
  ZoneRulesException: /^Unknown time-zone ID: [A-Za-z][\w/]+$/,
  UnsupportedTemporalTypeException: /^Unsupported (unit|field): (?!Nanos)\w+$/,
  NoSuchAlgorithmException: /^/,
};

/** Where Java has no message, and ours only helps the reader of a log. */
const WITHOUT_MESSAGE =
  /^(The collection (was changed|is immutable)|No item is left|The value is null$|Call next\(\)|An array has|Add to the map|The number is cut short)/;

/** These also stand for what camelts lacks, so Groovy may not fail there at all. */
const UNCERTAIN_CLASSES =
  /\.(Missing(Method|Property)|PatternSyntax|Unsupported(Encoding|Charset)|NoSuchAlgorithm)Exception$/;

const isDoubtful = new WeakMap<Error, boolean>();

/** Marks an exception that a script made, with words of its own. */
export function authored(error: Error): Error {
  isDoubtful.set(error, false);
  return error;
}

/** Call it as an exception is caught by a script, or leaves one. */
export function judgeWording(error: Error): void {
  if (isDoubtful.has(error) || !(error instanceof JavaException)) return;
  const { className, message } = error;
  const isJava = message === '' || JAVA_MESSAGES[simpleName(className)]?.test(message);
  isDoubtful.set(error, !isJava);
}

/** The exception as a script's `catch` gets it. */
export function asCaught(error: Error): Error {
  if (isDoubtful.has(error) || !(error instanceof JavaException)) return error;
  if (UNCERTAIN_CLASSES.test(error.className))
    differs(
      `The script caught a ${simpleName(error.className)}. Groovy may fail in another way there, or not at all.`,
      error.message,
    );
  if (WITHOUT_MESSAGE.test(error.message)) Reflect.deleteProperty(error, 'message');
  judgeWording(error);
  return error;
}

/** Call it where a script may read the value's message. */
export function noteMessageRead(value: unknown): void {
  if (value instanceof Error && isDoubtful.get(value))
    differs(`The message of this ${simpleName(value.name)} may be worded otherwise in Groovy.`);
}
