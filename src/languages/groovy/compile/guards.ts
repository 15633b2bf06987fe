import { isMap } from '../../../core/java/maps.js';
import { type Invoker, kindHasMethod } from '../library/dispatch.js';
import { isCollection, isText } from '../runtime/basics.js';
import type { BinaryOperator } from '../runtime/operators.js';
import { ScriptRefusal } from '../runtime/values.js';
import type { Expr, ExprOf } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import type { Scope } from './scope.js';

/* Refusals of what would otherwise give another answer than Groovy's, or fail only once a message comes. */

const BY_EQUALS = /^(contains|containsKey|containsValue|get|indexOf|lastIndexOf|remove|equals)$/;

const foundTemplate = (): Error =>
  new ScriptRefusal(
    'In Groovy, a string with ${...} is a GString, which never equals a String here. Add .toString() to it.',
  );

export function guardCall({ name, object, args, at }: ExprOf<'call'>, invoke: Invoker): Invoker {
  if (name === 'withDefault' && object?.kind !== 'map' && object?.kind !== 'new')
    refuse(
      'unsupported',
      'withDefault is supported only on a new map, as in [:].withDefault { 0 }.',
      at,
      name.length,
    );
  const comparesTemplate =
    args[0]?.kind === 'template' || (name === 'equals' && object?.kind === 'template');
  if (!BY_EQUALS.test(name) || !comparesTemplate) return invoke;
  return (run, receiver, values) => {
    const result = invoke(run, receiver, values);
    const usesEquals =
      isCollection(receiver) || isMap(receiver) || (name === 'equals' && isText(receiver));
    if (usesEquals && result !== null && result !== false && result !== -1) throw foundTemplate();
    return result;
  };
}

export function guardMembership(
  { operator, left }: ExprOf<'binary'>,
  apply: BinaryOperator,
): BinaryOperator {
  if (!operator.endsWith('in') || left.kind !== 'template') return apply;
  return (item, items) => {
    const result = apply(item, items);
    if (!isText(items) && result === (operator === 'in')) throw foundTemplate();
    return result;
  };
}

const KINDS_OF_BINDINGS = new Map(
  Object.entries({
    exchange: 'exchange',
    message: 'message',
    request: 'message',
    camelContext: 'context',
    context: 'context',
    log: 'log',
  }),
);

function camelKindOf(node: Expr | undefined, scope: Scope): string | undefined {
  if (node?.kind === 'name')
    return scope.find(node.name) || scope.unit.bindings.get(node.name)?.isAssigned
      ? undefined
      : KINDS_OF_BINDINGS.get(node.name);
  if ((node?.kind !== 'member' && node?.kind !== 'call') || typeof node.name !== 'string')
    return undefined;
  if (camelKindOf(node.object, scope) !== 'exchange') return undefined;
  return /^(in|message|getIn|getMessage)$/.test(node.name)
    ? 'message'
    : /^(context|getContext)$/.test(node.name)
      ? 'context'
      : undefined;
}

/** The members of the exchange, its message, the context and the log are known at load. */
export function checkCamelMember(node: ExprOf<'member' | 'call'>, scope: Scope): void {
  const { name, at } = node;
  const kind = camelKindOf(node.object, scope);
  if (kind === undefined || typeof name !== 'string') return;
  const capital = name.charAt(0).toUpperCase() + name.slice(1);
  const methods = node.kind === 'call' ? [name] : [`get${capital}`, `is${capital}`];
  if (methods.some((method) => kindHasMethod(kind, method))) return;
  const instead = /^(get)?out$/i.test(name)
    ? 'Use message.'
    : 'Use a step of the route, or a TypeScript bean.';
  refuse('unsupported', `The ${kind} has no ${name} here. ${instead}`, at, name.length);
}
