import type { Exchange } from '../../../core/exchange.js';
import { dateFormat } from '../../../core/java/dates.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import { isIntegral } from '../../../core/java/numbers.js';
import type { Expression } from '../../../core/processor.js';
import { parseDuration } from '../../../core/units.js';
import type { Compiler, FunctionTable } from '../compiler.js';
import type { Span } from '../span.js';
import { combine, constant, known, map } from '../terms.js';
import { keyed } from './declare.js';

const CLOCKS = new Map<string, (exchange: Exchange) => unknown>([
  ['now', () => Date.now()],
  ['millis', () => Date.now()],
  ['exchangeCreated', (exchange) => exchange.transaction.created],
  ['file', (exchange) => exchange.headers.get('CamelFileLastModified')],
]);

const STORED = /^(?:in\.)?(?:header|variable|exchangeProperty|property)\./;
const AMOUNT = /^(?:\d[\da-z]*|\$\{.*\}[a-z]*)$/is;

function milliseconds(text: string): number {
  const amount = parseDuration(text);
  if (amount !== undefined) return amount;
  throw illegalArgument(`"${text}" is not an amount of time, such as 500, 10s or 1h30m.`);
}

/** A command with its offsets, such as `header.due+1h30m-10s`, as milliseconds since 1970. */
function moment(compiler: Compiler, written: Span): Expression<number> {
  const signs: number[] = [];
  for (let at = 0; (at = written.find((mark) => mark === '+' || mark === '-', at + 1)) > 0;)
    signs.push(at);
  let command = written;
  const offsets: Expression<number>[] = [];
  // From the end, since the name of a header may hold dashes too.
  for (const at of signs.reverse()) {
    const amount = command.slice(at + 1).trim();
    if (!AMOUNT.test(amount.text)) break;
    const sign = command.at(at) === '-' ? -1 : 1;
    const text = compiler.text(amount);
    if (known(text)) amount.checked(() => milliseconds(amount.text));
    offsets.push(map(text, (computed) => sign * milliseconds(computed)));
    command = command.slice(0, at).trim();
  }
  return combine<[unknown, ...number[]], number>(
    [clock(compiler, command), ...offsets],
    ([value, ...added]) => {
      if (value instanceof Date || isIntegral(value))
        return added.reduce((a, b) => a + b, Number(value));
      throw illegalArgument(`Cannot find Date/long object at command: ${command.text}`);
    },
  );
}

function clock(compiler: Compiler, command: Span): Expression {
  const read = STORED.test(command.text) ? compiler.call(command) : CLOCKS.get(command.text);
  if (read) return read;
  throw command.fault(
    'A date comes from now, millis, exchangeCreated, file, header.name, variable.name or exchangeProperty.name.',
  );
}

function formatted(compiler: Compiler, command: Span, pattern: Span, zone?: Span): Expression {
  const time = moment(compiler, command);
  // Quotes belong to the pattern, so it is no ordinary argument.
  const layout = compiler.template(pattern);
  const place = zone ? compiler.text(zone) : constant(undefined);
  const [fixedLayout, fixedPlace] = [known(layout), known(place)];
  if (!fixedLayout || !fixedPlace) {
    return combine([time, layout, place], ([at, text, id]) =>
      dateFormat(String(text), id).format(at),
    );
  }
  zone?.checked(() => dateFormat('y', fixedPlace.value));
  const { format } = pattern.checked(() => dateFormat(String(fixedLayout.value), fixedPlace.value));
  return map(time, (at) => format(at));
}

const ZONED = 'date-with-timezone:command:timezone:pattern';

export const DATE_FUNCTIONS: FunctionTable = {
  date: keyed('date:command:pattern', (rest, { compiler }) => {
    const [command, pattern] = rest.cut(':');
    if (pattern) return formatted(compiler, command, pattern);
    const time = moment(compiler, command);
    return command.text.startsWith('millis') ? time : map(time, (at) => new Date(at));
  }),
  'date-with-timezone': keyed(ZONED, (rest, { compiler }) => {
    const [command, afterCommand] = rest.cut(':');
    const zoneLength = afterCommand?.match(/(?:GMT|UTC)[+-]\d\d?:\d\d(?=:)/y)?.[0].length;
    const [zone, pattern] = zoneLength
      ? [afterCommand?.slice(0, zoneLength), afterCommand?.slice(zoneLength + 1)]
      : (afterCommand?.cut(':') ?? []);
    if (!pattern) throw rest.fault(`Write \${${ZONED}}.`);
    return formatted(compiler, command, pattern, zone);
  }),
};
