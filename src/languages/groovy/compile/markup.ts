import { type Node, settingsIn } from '../checks/walk.js';
import { reader } from '../library/dispatch.js';
import { MarkupBuilder, markupMethods } from '../library/markup.js';
import { Markup } from '../library/xml.js';
import { print } from '../runtime/basics.js';
import { overloadsOf } from '../runtime/signatures.js';
import { type Closure, ScriptRefusal, StringBuilder, typeNameOf } from '../runtime/values.js';
import type { Expr, ExprOf, ScriptNode } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import { isInJsonBuilder } from './builders.js';
import { type Code, Frame } from './frame.js';
import { compileItems, navigate } from './operands.js';
import { DELEGATE, type Scope } from './scope.js';

/** Holds the MarkupBuilder around its closures. No script can write this name. */
const MARKUP = '<markup>';

const isNewMarkup = (node: Expr): boolean =>
  node.kind === 'new' && /(^|\.)MarkupBuilder$/.test(node.type.name);

/** The variables that are given a MarkupBuilder, and the parameters to which they are passed. */
export function markupVariables({ functions }: ScriptNode, nodes: readonly Node[]): Set<string> {
  const settings = nodes.flatMap(settingsIn);
  const names = new Set(settings.filter(({ value }) => isNewMarkup(value)).map(({ name }) => name));
  const callables = [
    ...functions,
    ...settings.flatMap(({ name, value }) =>
      value.kind === 'closure' ? [{ name, parameters: value.parameters ?? [] }] : [],
    ),
  ];
  const calls = nodes.filter((node) => node.kind === 'call');
  // A Set's loop also visits what is added during it.
  for (const name of names)
    for (const call of calls) {
      const at = call.args.findIndex((arg) => arg.kind === 'name' && arg.name === name);
      for (const { parameters } of callables.filter((each) => each.name === call.name))
        if (parameters[at]) names.add(parameters[at].name);
    }
  return names;
}

type Writer = (frame: Frame, builder: MarkupBuilder) => unknown;

/** A block in which calls write elements, and what gives it its builder. */
function markupScope(scope: Scope, at: number): [Scope, Writer] {
  const inner = scope.block();
  const markup = inner.declare({ name: MARKUP, at }).slot;
  const mkp = inner.declare({ name: 'mkp', at }).slot;
  const readMkp = reader('mkp');
  const enter: Writer = (frame, builder) => {
    frame.cells[markup] = { value: builder };
    frame.cells[mkp] = { value: readMkp(frame.run, builder) };
  };
  return [inner, enter];
}

function compileElement(node: ExprOf<'call'>, name: Code, scope: Scope): Writer {
  const [inner, enter] = markupScope(scope, node.at);
  const args = compileItems(node.args, inner);
  return (frame, builder) => {
    enter(frame, builder);
    return builder.element(print(name(frame)), args(frame));
  };
}

const OF_EVERY_OBJECT =
  /^(each(WithIndex)?|collect|find(All|Result)?|grep|any|every|inject|split|with|tap|inspect|is|equals|hashCode|toString|getClass|asType)$/;

const isOwnMethod = (name: string): boolean =>
  OF_EVERY_OBJECT.test(name) || overloadsOf(markupMethods, name).length > 0;

/** `builder.name(...) { ... }`. */
function compileOnBuilder(node: ExprOf<'call'>, object: Expr, scope: Scope): Code {
  const { name } = node;
  const write = compileElement(
    node,
    node.computedName ? scope.expression(node.computedName) : () => name,
    scope,
  );
  return navigate(scope.expression(object), node.navigation, (frame, builder) => {
    if (builder instanceof MarkupBuilder) return write(frame, builder);
    throw new ScriptRefusal(
      `This variable holds ${typeNameOf(builder)} here, and a MarkupBuilder elsewhere. Rename one of them.`,
    );
  });
}

/** The closure of XmlSlurper's `replaceNode` or `appendNode`, whose calls write elements too. */
export function compileNodeMarkup(closure: ExprOf<'closure'>, scope: Scope): Code {
  const [inner, enter] = markupScope(scope, closure.at);
  const code = inner.expression(closure);
  return ({ run, cells }) => {
    const frame = new Frame(run, [...cells]);
    return new Markup((node) => {
      const output = new StringBuilder('');
      enter(frame, new MarkupBuilder(output));
      const write = code(frame) as Closure;
      write.invoke(write.arity === 0 ? [] : [node]);
      return output.text;
    });
  };
}

/** Compiles a call that writes an element, on a MarkupBuilder or within its closures. */
export function compileMarkup(node: ExprOf<'call'>, scope: Scope): Code | undefined {
  const { object, name, at } = node;
  const isOnBuilder =
    object &&
    (isNewMarkup(object) || (object.kind === 'name' && scope.unit.markups.has(object.name)));
  if (isOnBuilder) return isOwnMethod(name) ? undefined : compileOnBuilder(node, object, scope);
  const slot = scope.find(MARKUP)?.slot;
  const isQuoted = name === 'call' && (object?.kind === 'literal' || object?.kind === 'template');
  if (slot === undefined || (object && !isQuoted) || isInJsonBuilder(scope, slot)) return undefined;
  // As in Groovy, the script's own variables and functions come first.
  const written = object?.kind === 'literal' ? print(object.value) : object ? '' : name;
  if (
    scope.find(written) ||
    scope.unit.functions.has(written) ||
    /^(print(ln|f)?|sprintf)$/.test(written)
  )
    return undefined;
  if ((scope.find(DELEGATE)?.slot ?? -1) > slot) return undefined;
  if (isOwnMethod(written) || /^(use|sleep|run|evaluate|identity|dump)$/.test(written))
    refuse(
      'unsupported',
      `In Groovy, ${written} is a method of every object, and writes no element.`,
      at,
      written.length,
    );
  const write = compileElement(node, object ? scope.expression(object) : () => name, scope);
  return (frame) => write(frame, frame.cells[slot]?.value as MarkupBuilder);
}
