import type { ArgumentTypes, FunctionDefinition } from '../../../core/functions.js';
import { Decimal, toDecimal } from '../../../core/java/numbers.js';
import { ExactNumber, PatternDate } from '../../../support/params/values.js';
import { copyOf } from '../cache-entries.js';
import type { FormulaFunction, Kind } from '../declare.js';
import { Fault } from '../fault.js';
import * as kinds from '../kinds.js';

// A plugin gets copies, so that it cannot change a parameter.
const KINDS: Readonly<Record<keyof ArgumentTypes, Kind>> = {
  text: kinds.text,
  integer: kinds.integer,
  decimal: kinds.decimal,
  number: { ...kinds.decimal, read: (value) => Number(kinds.decimal.read(value)) },
  boolean: kinds.boolean,
  date: { ...kinds.date, read: (value) => copyOfDate(kinds.date.read(value)) },
  list: { ...kinds.list, read: (value) => copyOf(kinds.list.read(value)) },
  any: { ...kinds.anything, bare: 'text', read: copyOf },
};

function copyOfDate(date: PatternDate): PatternDate {
  return new PatternDate(date.getTime(), date.pattern);
}

/** What JavaScript gives, as a parameter's value. */
function valueOf(result: unknown): unknown {
  if (result instanceof Date) return kinds.dateOf(result);
  if (result instanceof Decimal) return ExactNumber.of(result);
  if (typeof result !== 'number') return result ?? null;
  if (!Number.isFinite(result)) throw new Fault('it gave NaN or an infinite number.');
  return kinds.calculated(toDecimal(result));
}

export function fromPlugin(definition: FunctionDefinition): FormulaFunction {
  const parameters = Object.entries(definition.parameters).map(([name, type]) => {
    const kind = KINDS[type.replace('?', '') as keyof ArgumentTypes];
    return [name, type.endsWith('?') ? kinds.optional(kind) : kind] as const;
  });
  return {
    name: definition.name.toUpperCase(),
    summary: definition.summary ?? '',
    parameters: Object.fromEntries(parameters),
    examples: [],
    run(args) {
      const result = definition.run(args);
      const waits = typeof (result as { then?: unknown } | null | undefined)?.then === 'function';
      return waits ? Promise.resolve(result).then(valueOf) : valueOf(result);
    },
  };
}
