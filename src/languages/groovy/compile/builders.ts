import { print } from '../runtime/basics.js';
import { addMember } from '../runtime/json-building.js';
import type { Expr, ExprOf } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import type { Code, Frame } from './frame.js';
import { DELEGATE, type Scope } from './scope.js';

/** Declared around a builder's closures. No script can write this name. */
const BUILDING = '<builder>';

export const isNewBuilder = (node: Expr): boolean =>
  node.kind === 'new' && /(^|\.)JsonBuilder$/.test(node.type.name);

export const isBuilder = (node: Expr, scope: Scope): boolean =>
  isNewBuilder(node) || (node.kind === 'name' && scope.unit.builders.has(node.name));

/** Whether a JsonBuilder's closure lies within the block that declared this slot. */
export const isInJsonBuilder = (scope: Scope, slot: number): boolean =>
  (scope.find(BUILDING)?.slot ?? -1) > slot;

/** A list of the arguments, in whose closures each call makes a member. */
export function compileBuilderArguments(
  node: ExprOf<'call'>,
  scope: Scope,
): (frame: Frame) => unknown[] {
  const inner = scope.block();
  inner.declare({ name: BUILDING, at: node.at });
  const codes = node.args.map((arg) => (arg.kind === 'closure' ? inner : scope).expression(arg));
  return (frame) => codes.map((code) => code(frame));
}

/** Compiles a call inside a builder's closure, if it makes a member. */
export function compileMember(node: ExprOf<'call'>, scope: Scope): Code | undefined {
  const { object, name, at } = node;
  const building = scope.find(BUILDING);
  if (!building) return undefined;
  const isQuoted = name === 'call' && (object?.kind === 'literal' || object?.kind === 'template');
  const onDelegate = object?.kind === 'name' && object.name === DELEGATE;
  if (object && !isQuoted && !onDelegate) return undefined;
  // As in Groovy, a variable of that name comes first, and so do its global functions.
  const written = object?.kind === 'literal' ? print(object.value) : object ? '' : name;
  if (scope.find(written) || /^(print(ln|f)?|sprintf|use)$/.test(written)) return undefined;
  // Inside with or tap, a call goes to that receiver.
  if ((scope.find(DELEGATE)?.slot ?? -1) > building.slot) return undefined;
  if (node.args.some(({ kind }) => kind === 'spread'))
    refuse('unsupported', 'A builder cannot spread a list. Give it the list itself.', at);
  const key = isQuoted ? scope.expression(object) : () => name;
  const args = compileBuilderArguments(node, scope);
  return (frame) => addMember(print(key(frame)), args(frame));
}
