import { parse, parseExpression } from '@babel/parser';
import type * as ast from '@babel/types';
import { LoadError } from '../../core/problems.js';

export interface Analysis {
  /** The script as the body of a function, which returns the value of its last statement. */
  readonly body: string;
  /** Every name that it mentions, other than after a dot. */
  readonly names: ReadonlySet<string>;
  /** The names that it assigns to. Undeclared, they would be shared by all exchanges. */
  readonly assigned: ReadonlySet<string>;
  /** The names that it calls as methods. */
  readonly methods: ReadonlySet<string>;
  readonly awaits: boolean;
}

const SYNTAX = {
  sourceType: 'script',
  strictMode: true,
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
  attachComment: false,
} as const;

function childrenOf(node: ast.Node): ast.Node[] {
  const isNode = (value: unknown): value is ast.Node =>
    typeof (value as ast.Node | null)?.type === 'string';
  const children = Object.values(node).flat().filter(isNode);
  const isLabelled = 'computed' in node && !node.computed;
  return isLabelled
    ? children.filter((child) => child !== ('property' in node ? node.property : node.key))
    : children;
}

/** The expression statements, any of which may be the last thing that the script does. */
function lastExpressions(node: ast.Node | null | undefined): ast.Node[] {
  switch (node?.type) {
    case 'ExpressionStatement':
    case 'Directive':
      return [node];
    case 'Program':
    case 'BlockStatement':
      return lastExpressions(
        [...node.directives, ...node.body].findLast(
          ({ type }) => !/^(EmptyStatement|FunctionDeclaration)$/.test(type),
        ),
      );
    case 'IfStatement':
      return [node.consequent, node.alternate].flatMap(lastExpressions);
    case 'TryStatement':
      return [node.block, node.handler?.body].flatMap(lastExpressions);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }, index) => {
        if (consequent.at(-1)?.type === 'BreakStatement') return lastExpressions(consequent.at(-2));
        return index === node.cases.length - 1 ? lastExpressions(consequent.at(-1)) : [];
      });
    default:
      return [];
  }
}

function toFunctionBody(text: string): [ast.Node, string] {
  if (/^\{\s*(["'[.]|\w+\s*[:,])/.test(text)) {
    try {
      return [parseExpression(text, SYNTAX), `return (${text}\n);`];
    } catch {
      // Not an object literal after all, so read it as statements.
    }
  }
  const { program } = parse(text, SYNTAX);
  const starts = lastExpressions(program).map(({ start }) => start ?? 0);
  return [
    program,
    starts.reduceRight((body, at) => `${body.slice(0, at)}return ${body.slice(at)}`, text),
  ];
}

function checkSupported(node: ast.Node): void {
  const where = { offset: node.start ?? 0, length: (node.end ?? 1) - (node.start ?? 0) };
  const owner =
    node.type === 'MemberExpression' && node.object.type === 'Identifier' ? node.object.name : '';
  const member =
    node.type === 'MemberExpression' && node.property.type === 'Identifier'
      ? node.property.name
      : '';
  if (
    /^(Java|Packages|Polyglot)$/.test(owner) ||
    (/^javax?$/.test(owner) && /^(lang|util|io|nio|math|time|text|net|xml)$/.test(member))
  )
    throw new LoadError(
      'needs-java',
      "Java's classes need a JVM. Use JavaScript's own, such as Date, Math and JSON, or a TypeScript bean.",
      where,
    );
  if (
    node.type === 'Import' ||
    (node.type === 'CallExpression' &&
      node.callee.type === 'Identifier' &&
      node.callee.name === 'require')
  )
    throw new LoadError(
      'unsupported',
      'A script cannot load modules. Put this code in a TypeScript bean.',
      where,
    );
}

/** Parses a script without running it. Throws a LoadError with the offset of its first fault. */
export function analyse(text: string): Analysis {
  let root: ast.Node, body: string;
  try {
    [root, body] = toFunctionBody(text);
  } catch (error) {
    const { message, pos = 0 } = error as Error & { pos?: number };
    if (error instanceof RangeError) throw new LoadError('limit', 'The script nests too deeply.');
    const offset = Math.max(0, Math.min(pos, text.length - 1));
    throw new LoadError('invalid-expression', message.replace(/\.? \(\d+:\d+\)$/, '.'), { offset });
  }
  const found = {
    body,
    names: new Set<string>(),
    assigned: new Set<string>(),
    methods: new Set<string>(),
    awaits: false,
  };
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    checkSupported(node);
    if (node.type === 'Identifier') found.names.add(node.name);
    if (node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await))
      found.awaits = true;
    const isAssignment =
      node.type === 'AssignmentExpression' ||
      node.type === 'ForOfStatement' ||
      node.type === 'ForInStatement';
    if (isAssignment && 'left' in node && node.left.type === 'Identifier')
      found.assigned.add(node.left.name);
    if ('callee' in node && 'property' in node.callee && node.callee.property.type === 'Identifier')
      found.methods.add(node.callee.property.name);
    for (const child of childrenOf(node)) pending.push(child);
  }
  return found;
}
