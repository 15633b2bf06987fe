import { kindHasMethod } from '../library/kinds.js';
import { isOnlyForNumbers } from '../library/locales.js';
import type { Expr, ExprOf } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import type { Scope } from './scope.js';

/* Refusals at load of what would otherwise fail only once a message comes. */

export function checkWithDefault({ name, object, at }: ExprOf<'call'>): void {
  const isNew =
    object?.kind === 'map' ||
    object?.kind === 'new' ||
    (object?.kind === 'call' && /^(collectEntries|groupBy|countBy)$/.test(object.name));
  if (name === 'withDefault' && !isNew)
    refuse(
      'unsupported',
      'withDefault is supported only on a new map, as in [:].withDefault { 0 }.',
      at,
      name.length,
    );
}

export function checkDateLocale(title: string, locale: Expr | undefined): void {
  if (!/SimpleDateFormat$|\.ofPattern$/.test(title) || locale?.kind !== 'member') return;
  if (typeof locale.name === 'string' && isOnlyForNumbers(locale.name))
    refuse(
      'needs-java',
      `Dates in Locale.${locale.name} need a JVM. Use Locale.ENGLISH, or Intl in the js language.`,
      locale.at,
    );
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
