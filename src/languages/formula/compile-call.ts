import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import type { Expression } from '../../core/processor.js';
import type { Kind } from './declare.js';
import { evaluateAll } from './evaluate.js';
import { Fault, formulaFailure } from './fault.js';
import type { Sizes } from './sizes.js';
import type { CallTerm, Span, Term } from './syntax.js';

export interface Compiler {
  readonly context: Context;
  readonly sizes: Sizes;
  compile(term: Term): Promise<Expression>;
  /** How an error names a term. */
  label(term: Term): string;
}

/** An argument whose value comes with each message. */
interface Slot {
  readonly name: string;
  readonly kind: Kind;
  readonly label: string;
  readonly isSubject: boolean;
}

function fixedValueOf(term: Term): unknown {
  if (term.type !== 'list') return term.type === 'fixed' ? term.value : undefined;
  const items = term.parts.map(fixedValueOf);
  return items.includes(undefined) ? undefined : items;
}

/** Checks something at load: a Fault is an error at that place, and a text is a warning. */
function checkAt(
  context: Context,
  span: Span,
  lead: string,
  check: () => string | undefined,
): void {
  const where = { offset: span.offset, length: span.length };
  try {
    const doubt = check();
    if (doubt !== undefined) context.warn('suspicious', doubt, where);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new LoadError('invalid-expression', lead + error.message, where);
  }
}

export async function compileCall(term: CallTerm, compiler: Compiler): Promise<Expression> {
  const { callee } = term;
  const { context, sizes } = compiler;
  const lead = `${callee.name}: `;
  const fixed: Record<string, unknown> = {};
  const slots: Slot[] = [];
  const readers: Expression[] = [];
  for (const [index, [name, kind]] of Object.entries(callee.parameters).entries()) {
    fixed[name] = undefined;
    const argument = term.args[index];
    if (!argument) continue;
    const value = fixedValueOf(argument);
    if (value === undefined) {
      const label = `${lead}"${name}", from ${compiler.label(argument)},`;
      slots.push({ name, kind, label, isSubject: index === 0 });
      readers.push(await compiler.compile(argument));
    } else {
      checkAt(context, argument, `${lead}"${name}" `, () => {
        fixed[name] = kind.read(value);
        return typeof value === 'string' ? kind.doubt?.(value) : undefined;
      });
    }
  }
  checkAt(context, term, lead, () => callee.check?.(fixed, term.args.length));
  const tool = await callee.load?.(context);

  function fail(error: unknown): never {
    throw error instanceof Fault ? formulaFailure(lead + error.message) : error;
  }

  function run(exchange: Exchange, values: unknown[], readsBefore: number): unknown {
    const args = { ...fixed };
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index] as Slot;
      const value = values[index] ?? null;
      if (value === null && slot.isSubject && !slot.kind.nullable) return null;
      args[slot.name] = readArgument(slot, value);
    }
    const hasSecret = exchange.transaction.secretReads > readsBefore;
    try {
      const result = callee.run(args, { exchange, sizes, tool, hasSecret });
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  }

  return (exchange) => {
    const { secretReads } = exchange.transaction;
    const values = evaluateAll(readers, exchange);
    return values instanceof Promise
      ? values.then((arrived) => run(exchange, arrived, secretReads))
      : run(exchange, values, secretReads);
  };
}

function readArgument({ kind, label }: Slot, value: unknown): unknown {
  if (value === null && !kind.nullable) throw formulaFailure(`${label} is absent.`);
  try {
    return kind.read(value);
  } catch (error) {
    throw error instanceof Fault ? formulaFailure(`${label} ${error.message}`) : error;
  }
}
