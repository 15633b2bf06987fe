import * as z from 'zod';
import { andThen, type Awaitable } from '../core/awaitable.js';
import type { RouteContext } from '../core/context.js';
import { defineStep } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import type { Processor } from '../core/processor.js';
import { EACH, fieldsOf, type Path } from '../support/params/paths.js';
import { declareLog, hideValue } from '../support/params/secrecy.js';
import { compileEach, invalid } from './faults.js';
import { checkName, LOG_OPTION, parseName, storeParameter } from './names.js';
import { parameterRecorder } from './records.js';

const DERIVED = z.object({
  name: z.string().optional().describe('Where the value is kept; without it, nowhere.'),
  formula: z.string().describe('The formula that gives the value.'),
  log: LOG_OPTION,
  label: z.string().optional().describe('Free text for people.'),
});

type Derived = z.output<typeof DERIVED>;

export const deriveParams = defineStep({
  name: 'deriveParams',
  summary: 'Computes parameters from formulas, in order.',
  example: `- deriveParams:
    - {name: fee, formula: "= \${amount} * 0.015", log: visible}`,
  options: z
    .object({
      params: z
        .array(DERIVED)
        .describe('The parameters to compute.')
        .meta({ aliases: ['param'] }),
    })
    .meta({ shorthand: 'params' }),
  async compile({ params }, route) {
    const derivations = await compileEach(route, params, (entry) => compileOne(entry, route));
    function deriveFrom(exchange: Exchange, first: number): Awaitable<void> {
      for (let index = first; index < derivations.length; index++) {
        const waiting = (derivations[index] as Processor)(exchange);
        if (waiting) return waiting.then(() => deriveFrom(exchange, index + 1));
      }
      return undefined;
    }
    return (exchange) => deriveFrom(exchange, 0);
  },
});

async function compileOne(entry: Derived, route: RouteContext): Promise<Processor> {
  const name = entry.name === undefined ? undefined : targetOf(entry, route);
  const where = { in: entry, option: 'formula' };
  const formula = route.expression(
    await route.inline('formula', { expression: entry.formula }, where),
  );
  if (!name) return (exchange) => andThen(formula(exchange), () => undefined);
  const target = name.filter((segment) => typeof segment === 'string');
  const fields = fieldsOf(name);
  const record = parameterRecorder(route);

  function keep(exchange: Exchange, value: unknown, readsBefore: number): void {
    const { transaction } = exchange;
    const log = transaction.secretReads > readsBefore ? 'secret' : entry.log;
    declareLog(transaction, fields, log);
    if (log === 'secret') hideValue(transaction, value);
    storeParameter(exchange, target, value);
    // Not the formula's text, which may hold a key.
    record?.(exchange, target, 'formula');
  }
  return (exchange) => {
    const { secretReads } = exchange.transaction;
    return andThen(formula(exchange), (value) => keep(exchange, value, secretReads));
  };
}

function targetOf(entry: Derived, route: RouteContext): Path {
  const name = parseName(entry);
  if (name.slice(0, -1).includes(EACH))
    throw invalid(entry, 'name', 'A formula gives one value, or a whole list such as rows[].');
  checkName(route, entry, name);
  const fields = fieldsOf(name);
  const inputs = Array.from(entry.formula.matchAll(/\$\{([^}]*)\}/g), ([, text = '']) =>
    text.replace(/\[\d*\]|\s/g, ''),
  );
  if (inputs.some((input) => input === fields || input.startsWith(`${fields}.`))) {
    const message = `"${fields}" overwrites its own input, so a retry would apply the formula twice.`;
    route.warn('suspicious', message, { in: entry, option: 'name' });
  }
  return name;
}
