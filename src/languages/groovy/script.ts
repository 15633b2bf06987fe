import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { expressionNesting, scriptTime } from '../../core/java/limits.js';
import { didYouMean } from '../../core/suggest.js';
import { EXCHANGE_BINDINGS } from '../../support/scripts/bindings.js';
import type { ScriptHost } from '../../support/scripts/host.js';
import { missingConverters } from './checks/conversions.js';
import { closureMethodCalls } from './checks/delegates.js';
import { propertyCopies } from './checks/properties.js';
import { failingReferences } from './checks/references.js';
import { type Doubt, nodesIn, settingsIn } from './checks/walk.js';
import { isNewBuilder } from './compile/builders.js';
import { compileFunction } from './compile/callables.js';
import { ClassNames } from './compile/class-names.js';
import { compileExpression } from './compile/expressions.js';
import { type Code, Frame } from './compile/frame.js';
import { markupVariables } from './compile/markup.js';
import { Scope, type ScriptFunction, type Unit } from './compile/scope.js';
import { compileStatement } from './compile/statements.js';
import { CAMEL_CONTEXT, LOG } from './library/camel.js';
import { isMethodOfData } from './library/kinds.js';
import { UNSUPPORTED_METHODS } from './library/unsupported.js';
import { handOver } from './runtime/exporting.js';
import { Run } from './runtime/run.js';
import { judgeWording } from './runtime/wording.js';
import type { Statement } from './syntax/ast.js';
import { refuse } from './syntax/scanner.js';
import { parseScript } from './syntax/statements.js';

const FIXED_BINDINGS = new Map<string, unknown>([
  ['log', LOG],
  ['camelContext', CAMEL_CONTEXT],
  ['context', CAMEL_CONTEXT],
]);
const VIEWS = /^(keySet|values|entrySet|subList)$/;
const UNSUPPORTED_BINDINGS = new Set(['response', 'out', 'attachments', 'binding']);

/** `bindings` adds to, or replaces, the names that the exchange gives. */
export type GroovyScript = (
  exchange?: Exchange,
  bindings?: Readonly<Record<string, unknown>>,
) => unknown;
export type GroovyContext = ScriptHost & Pick<Context, 'warn' | 'setting'>;

/** Fields get their values before the script starts. */
function fieldsFirst(body: readonly Statement[]): Statement[] {
  const isField = (node: Statement): boolean => node.kind === 'declare' && node.isField === true;
  return [...body.filter(isField), ...body.filter((node) => !isField(node))];
}

function compileUnit(text: string, deepest: number): [Unit, Code, Doubt[]] {
  const script = parseScript(text, deepest);
  const nodes = nodesIn(script);
  const functions = new Map(
    script.functions.map(({ name }): [string, ScriptFunction[]] => [name, []]),
  );
  const unit: Unit = {
    classes: new ClassNames(script.imports),
    functions,
    bindings: new Map(),
    keys: new Set(),
    unknownCalls: [],
    arities: new Map(
      script.functions
        .map(({ name, parameters }): [string, number] => [name, parameters.length])
        .sort((a, b) => a[1] - b[1]),
    ),
    builders: new Set(
      nodes
        .flatMap(settingsIn)
        .filter(({ value }) => isNewBuilder(value))
        .map(({ name }) => name),
    ),
    markups: markupVariables(script, nodes),
    makesViews: nodes.some(
      (node) => (node.kind === 'call' || node.kind === 'reference') && VIEWS.test(node.name),
    ),
    expression: compileExpression,
    statement: compileStatement,
  };
  const body = new Scope(unit).sequence(fieldsFirst(script.body));
  for (const node of script.functions) functions.get(node.name)?.push(compileFunction(node, unit));
  return [
    unit,
    body,
    [
      ...failingReferences(nodes),
      ...closureMethodCalls(nodes),
      ...missingConverters(nodes),
      ...propertyCopies(nodes),
    ],
  ];
}

/** Refuses what Groovy has and scripts here lack, and warns of names that would fail in Groovy too. */
function checkNames(unit: Unit, context: GroovyContext, given: readonly string[]): void {
  for (const { name, at } of unit.unknownCalls) {
    const bare = name.replace('()', '');
    if (unit.keys.has(bare) || unit.bindings.get(bare)?.isAssigned || given.includes(bare))
      continue;
    if (bare !== name)
      refuse(
        'unsupported',
        `The script has no function ${bare}. Groovy's other global functions are not supported, and a JsonBuilder takes only closures that are written in its call.`,
        at,
        bare.length,
      );
    if (isMethodOfData(name))
      refuse('unsupported', `${name} is not supported with these arguments.`, at, name.length);
    if (UNSUPPORTED_METHODS.has(name))
      refuse(
        'unsupported',
        `The method ${name} is not supported. Write this part with other methods, or in the js language.`,
        at,
        name.length,
      );
    if (!/^(get|set|is)[A-Z]/.test(name))
      context.warn(
        'suspicious',
        `No built-in type has a method ${name}, so only an object of your own can answer it.`,
        { offset: at, length: name.length },
      );
  }
  const known = [...EXCHANGE_BINDINGS.keys(), ...FIXED_BINDINGS.keys(), ...given];
  for (const [name, { at, isAssigned, isRequired }] of unit.bindings) {
    if (isAssigned || !isRequired || known.includes(name)) continue;
    if (UNSUPPORTED_BINDINGS.has(name))
      refuse('unsupported', `The binding ${name} is not supported. Use message.`, at, name.length);
    context.warn('suspicious', `The script never sets ${name}.${didYouMean(name, known)}`, {
      offset: at,
      length: name.length,
    });
  }
}

function execute(body: Code, run: Run): unknown {
  const outer = Run.current;
  Run.current = run;
  try {
    return handOver(run, [body(new Frame(run, []))])[0];
  } catch (error) {
    if (error instanceof Error) judgeWording(error);
    handOver(run, []);
    throw error;
  } finally {
    Run.current = outer;
  }
}

/**
 * Compiles a Groovy script, or throws a LoadError with the offset of its first fault.
 * `given` lists the names of the bindings that the caller will add.
 */
export function compileGroovy(
  text: string,
  context: GroovyContext,
  given: readonly string[] = [],
): GroovyScript {
  let unit: Unit, body: Code, doubts: Doubt[];
  try {
    [unit, body, doubts] = compileUnit(text, context.setting(expressionNesting));
  } catch (error) {
    if (error instanceof RangeError) refuse('limit', 'The script nests too deeply.', 0);
    throw error;
  }
  checkNames(unit, context, given);
  for (const { at, message } of doubts) context.warn('suspicious', message, { offset: at });
  const program = {
    host: context,
    timeLimit: context.setting(scriptTime),
    warned: new Set<string>(),
  };
  const sources = [...unit.bindings.keys()].map((name) => ({
    name,
    read: EXCHANGE_BINDINGS.get(name),
    fixed: FIXED_BINDINGS.get(name),
  }));
  return (exchange, bindings) => {
    const values = sources.map(({ name, read, fixed }) => {
      if (bindings && Object.hasOwn(bindings, name)) return bindings[name] ?? null;
      return read && exchange ? read(exchange) : fixed;
    });
    return execute(body, new Run(program, exchange, values));
  };
}
