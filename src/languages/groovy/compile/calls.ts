import type { Exchange } from '../../../core/exchange.js';
import { exceptionParents } from '../../../core/java/exception-classes.js';
import { JavaException } from '../../../core/java/exceptions.js';
import { CLASSES } from '../library/classes.js';
import { invoker, optionalInvoker } from '../library/dispatch.js';
import { consoleMethods } from '../library/io.js';
import { buildRoot } from '../library/json.js';
import { hasMethod } from '../library/kinds.js';
import { format } from '../library/strings.js';
import { print } from '../runtime/basics.js';
import { callFitting, type Methods, overloadsOf } from '../runtime/signatures.js';
import { missingMethod } from '../runtime/values.js';
import { authored } from '../runtime/wording.js';
import type { Expr, ExprOf } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import { compileBuilderArguments, compileMember, isBuilder } from './builders.js';
import { compileClosure, noSignature } from './callables.js';
import { refuseClass } from './class-names.js';
import type { Code } from './frame.js';
import { checkCamelMember, checkDateLocale, checkWithDefault } from './guards.js';
import { compileMarkup, compileNodeMarkup } from './markup.js';
import { classNamedBy, compileName } from './names.js';
import { compileItems, type Items, navigate } from './operands.js';
import { DELEGATE, type Scope } from './scope.js';

const countOf = (args: readonly Expr[]): number | undefined =>
  args.some(({ kind }) => kind === 'spread') ? undefined : args.length;

function compileStatic(
  statics: Methods<null>,
  name: string,
  node: ExprOf<'call' | 'new'>,
  scope: Scope,
  title: string,
): Code {
  const count = countOf(node.args);
  const overloads = overloadsOf(statics, name).filter(
    ({ least, most }) => count === undefined || (count >= least && count <= most),
  );
  if (overloads.length === 0)
    refuseClass(`${title}(${node.args.length > 0 ? '...' : ''})`, node.at, name.length);
  checkDateLocale(title, node.args[1]);
  const items =
    title === 'groovy.json.JsonOutput.toJson' && node.kind === 'call'
      ? compileBuilderArguments(node, scope)
      : compileItems(node.args, scope);
  return (frame) => {
    const args = items(frame);
    const result = callFitting(overloads, frame.run, null, args);
    if (result === undefined) throw noSignature(title, args);
    return result;
  };
}

const staticsOf = (className: string): Methods<null> => CLASSES.get(className)?.statics ?? {};

function exceptionStatics(className: string): Methods<null> {
  const create = (message?: string, cause?: Error): Error =>
    authored(new JavaException(className, message, cause && { cause }));
  return {
    'new(text? error?)': (_, message?: string, cause?: Error) => create(message, cause),
    'new(error)': (_, cause: Error) => create(print(cause), cause),
    'new(null error?)': (_, _message: null, cause?: Error) => create(undefined, cause),
    ...(className === 'java.text.ParseException' && {
      'new(text int32)': (_: null, message: string) => create(message),
    }),
    ...(className.startsWith('org.apache.camel.') && {
      'new(text exchange error?)': (_: null, message: string, exchange: Exchange, cause?: Error) =>
        create(`${message}. ${print(exchange)}`, cause),
      'new(exchange text)': (_: null, exchange: Exchange, message: string) =>
        create(`${message}. ${print(exchange)}`),
    }),
  };
}

export function compileNew(node: ExprOf<'new'>, scope: Scope): Code {
  const className = scope.unit.classes.resolve(node.type);
  const statics = exceptionParents().has(className)
    ? exceptionStatics(className)
    : staticsOf(className);
  return compileStatic(statics, 'new', node, scope, `new ${className}`);
}

const GLOBAL_FUNCTIONS: Methods<null> = {
  ...consoleMethods,
  'sprintf(text list)': (_, template: string, values: unknown[]) => format(template, values),
  'sprintf(text any*)': (_, template: string, ...values: unknown[]) => format(template, values),
};

function compileBareCall(node: ExprOf<'call'>, scope: Scope): Code {
  const { name, at } = node;
  const { functions, classes, bindings } = scope.unit;
  const variable: ExprOf<'name'> = { kind: 'name', name, at };
  const candidates = scope.find(name) ? undefined : functions.get(name);
  const imported = classes
    .staticSources(name)
    .find(([className, member]) => overloadsOf(staticsOf(className), member).length > 0);
  const isVariable = scope.find(name) !== undefined || bindings.get(name)?.isAssigned;
  const delegate = scope.find(DELEGATE)?.slot;
  if (!candidates && !isVariable) {
    if (imported)
      return compileStatic(staticsOf(imported[0]), imported[1], node, scope, imported.join('.'));
    if (overloadsOf(GLOBAL_FUNCTIONS, name).length > 0)
      return compileStatic(GLOBAL_FUNCTIONS, name, node, scope, name);
    if (delegate !== undefined)
      return compileCall({ ...node, object: { kind: 'name', name: DELEGATE, at } }, scope);
    scope.unit.unknownCalls.push({ name: `${name}()`, at });
  }
  const items = compileItems(node.args, scope);
  if (!candidates) {
    const [callee, invoke] = [compileName(variable, scope), invoker('call')];
    return (frame) => invoke(frame.run, callee(frame), items(frame));
  }
  const onDelegate = optionalInvoker(name);
  return (frame) => {
    const args = items(frame);
    const delegated =
      delegate === undefined
        ? undefined
        : onDelegate(frame.run, frame.cells[delegate]?.value, args);
    if (delegated !== undefined) return delegated;
    const chosen =
      candidates.find((each) => each.accepts(args, true)) ??
      candidates.find((each) => each.accepts(args, false));
    if (!chosen) throw noSignature(`${name}()`, args);
    return chosen.call(frame.run, args);
  };
}

/** `builder { ... }`, or `builder.name { ... }`, which puts the content under that name. */
function compileBuilderCall(node: ExprOf<'call'>, scope: Scope): Code | undefined {
  const builder = node.object ?? { kind: 'name', name: node.name, at: node.at };
  if (!isBuilder(builder, scope) || /^(with|tap|writeTo)$/.test(node.name)) return undefined;
  const name = node.object ? node.name : 'call';
  const [args, invoke] = [compileBuilderArguments(node, scope), optionalInvoker(name)];
  const isOwn = /^(call|toString|toPrettyString|[gs]etContent|getClass)$/.test(name);
  return navigate(scope.expression(builder), node.navigation, (frame, receiver) => {
    const values = args(frame);
    const result = isOwn
      ? invoke(frame.run, receiver, values)
      : buildRoot(frame.run, receiver, name, values);
    if (result === undefined) throw missingMethod(name, receiver, values);
    return result;
  });
}

/** Some methods give the names and calls in their closure another meaning. */
function compileSpecialClosure(
  method: string,
  closure: ExprOf<'closure'>,
  scope: Scope,
): Code | undefined {
  if (/^(with|tap)$/.test(method)) return compileClosure(closure, scope, true);
  return /^(replaceNode|appendNode)$/.test(method) ? compileNodeMarkup(closure, scope) : undefined;
}

export function compileCall(node: ExprOf<'call'>, scope: Scope): Code {
  const { object, name, args, at } = node;
  const element = compileMarkup(node, scope);
  if (element) return element;
  if (node.computedName) refuse('unsupported', 'The name of a method cannot be computed.', at);
  const building = compileMember(node, scope) ?? compileBuilderCall(node, scope);
  if (building) return building;
  if (!object) return compileBareCall(node, scope);
  const className = classNamedBy(object, scope);
  if (className !== undefined && !/^(isInstance|isCase|getName|getSimpleName)$/.test(name))
    return compileStatic(staticsOf(className), name, node, scope, `${className}.${name}`);
  if (
    !hasMethod(name, countOf(args)) &&
    !/^get(Message|LocalizedMessage|Cause|StackTrace)$/.test(name)
  )
    scope.unit.unknownCalls.push({ name, at });
  checkCamelMember(node, scope);
  checkWithDefault(node);
  const receiver = scope.expression(object);
  const [first] = args;
  const special =
    args.length === 1 && first?.kind === 'closure'
      ? compileSpecialClosure(name, first, scope)
      : undefined;
  const items: Items = special ? (frame) => [special(frame)] : compileItems(args, scope);
  // The cast picks remove(Object) over remove(int).
  const removesItem = name === 'remove' && first?.kind === 'cast' && first.type.name === 'Object';
  const invoke = invoker(removesItem ? 'removeElement' : name);
  return navigate(receiver, node.navigation, (frame, target) =>
    invoke(frame.run, target, items(frame)),
  );
}
