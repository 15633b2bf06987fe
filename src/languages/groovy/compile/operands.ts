import { itemsOf } from '../runtime/basics.js';
import type { Expr, Navigation } from '../syntax/ast.js';
import type { Code, Frame } from './frame.js';
import type { Scope } from './scope.js';

export type Items = (frame: Frame) => unknown[];

/** Arguments, or the items of a list; `*items` stands for several. */
export function compileItems(nodes: readonly Expr[], scope: Scope): Items {
  const codes = nodes.map((node) => scope.expression(node.kind === 'spread' ? node.value : node));
  if (!nodes.some(({ kind }) => kind === 'spread'))
    return (frame) => codes.map((code) => code(frame));
  return (frame) =>
    codes.flatMap((code, index) =>
      nodes[index]?.kind === 'spread' ? itemsOf(code(frame)) : [code(frame)],
    );
}

/** Applies `.`, `?.` or `*.`. */
export function navigate(
  object: Code,
  navigation: Navigation,
  apply: (frame: Frame, receiver: unknown) => unknown,
): Code {
  if (navigation === 'plain') return (frame) => apply(frame, object(frame));
  return (frame) => {
    const receiver = object(frame);
    if (receiver === null) return null;
    return navigation === 'safe'
      ? apply(frame, receiver)
      : itemsOf(receiver).map((item) => (item === null ? null : apply(frame, item)));
  };
}
