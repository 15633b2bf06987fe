import type { Exchange } from '../core/exchange.js';
import type { ExpressionModel } from '../core/model.js';
import type { Diagnostic } from '../core/problems.js';
import { SourceFile } from '../core/source.js';
import { Load } from './load.js';
import type { RouteSet } from './loader.js';

export interface Trial {
  readonly language: string;
  readonly text: string;
  readonly role: ExpressionModel['role'];
}

export interface TrialResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if the expression did not compile. */
  readonly outcome?: { readonly value: unknown };
}

/** Tries an expression on an exchange, with the properties and beans of a running set. Throws what the expression throws. */
export async function tryExpression(
  set: RouteSet,
  { language, text, role }: Trial,
  exchange: Exchange,
): Promise<TrialResult> {
  const load = new Load(set.load.host, false);
  for (const [key, value] of set.load.locals) load.locals.set(key, value);
  const at = { file: new SourceFile('expression', text), offset: 0, length: text.length };
  const scope = set.scope.with({ load, at });
  try {
    const expression = scope.reader().text({ kind: 'scalar', value: text, at });
    const model =
      load.problems.errorCount === 0 ? await scope.inline(language, { expression }) : undefined;
    const evaluate =
      model && (role === 'predicate' ? scope.predicate(model) : scope.expression(model));
    await load.finish();
    const diagnostics = await load.problems.list();
    if (!evaluate || load.problems.errorCount > 0) return { diagnostics };
    await load.lifetime.start();
    return { diagnostics, outcome: { value: await evaluate(exchange) } };
  } finally {
    await load.lifetime.release();
  }
}
