import { createRequire } from 'node:module';
import type * as ast from '@babel/types';
import { LoadError } from '../../core/problems.js';
import type { Position, SourceFile } from '../../core/source.js';

/** What a name at the top of a module stands for. */
export type Binding = ast.Node | { readonly type: 'imported'; from: string; name: string };

/** The top level of a module, as its text shows it. */
export interface ModuleSource {
  readonly file: SourceFile;
  /** Under `default` too, for a default export. */
  readonly exports: ReadonlyMap<string, Binding>;
  readonly locals: ReadonlyMap<string, Binding>;
  /** The modules of its `export * from`. */
  readonly passesOn: readonly string[];
  /** What it imports, each with its place. */
  readonly imports: ReadonlyMap<string, Position>;
  /** What it seems to `require()` or `import()`; that may also stand in a comment. */
  readonly lateImports: readonly string[];
  readonly awaitsAtTop: boolean;
}

type Parser = typeof import('@babel/parser');

// Loaded without waiting, and only by a run that has modules.
const parser = (): Parser => createRequire(import.meta.url)('@babel/parser') as Parser;

const LATE_IMPORT = /\b(?:require|import)\(\s*['"](\.[^'"]+)['"]\s*\)/g;

export function placeIn(file: SourceFile, node: ast.Node): Position {
  const named = ('id' in node ? (node.id as ast.Node | null) : null) ?? node;
  return { file, offset: named.start ?? 0, length: (named.end ?? 0) - (named.start ?? 0) };
}

function parse(file: SourceFile): ast.Program {
  try {
    return parser().parse(file.text, {
      sourceType: 'unambiguous',
      attachComment: false,
      plugins: /\.[cm]?ts$/.test(file.name) ? ['typescript', 'decorators-legacy'] : [],
    }).program;
  } catch (error) {
    const { message, pos = 0 } = error as Error & { pos?: number };
    const at = { file, offset: pos, length: 1 };
    throw new LoadError('invalid-resource', `${message.replace(/\.? \(\d+:\d+\)$/, '')}.`, { at });
  }
}

const nameOf = (node: ast.Identifier | ast.StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value;

function declaredBy(node: ast.Node | null | undefined): [string, ast.Node][] {
  if (node?.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id, init }) =>
      id.type === 'Identifier'
        ? [[id.name, init ?? { type: 'NullLiteral' }] as [string, ast.Node]]
        : [],
    );
  const isValue = /^(Class|Function|TSEnum)Declaration$/.test(node?.type ?? '');
  const id = isValue && node && 'id' in node ? node.id : undefined;
  return node && id?.type === 'Identifier' ? [[id.name, node]] : [];
}

/** `exports.name = ...`, `module.exports = {name}` and `module.exports = value`. */
function commonJsExports(statement: ast.Statement, text: string): [string, ast.Node][] {
  const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (assignment?.type !== 'AssignmentExpression') return [];
  const { left, right } = assignment;
  const [target, name] =
    /^(?:module\.exports|exports(?=\.))(?:\.([\w$]+))?$/.exec(
      text.slice(left.start ?? 0, left.end ?? 0),
    ) ?? [];
  if (target === undefined) return [];
  if (name !== undefined || right.type !== 'ObjectExpression') return [[name ?? 'default', right]];
  return right.properties.flatMap((property): [string, ast.Node][] => {
    if (property.type === 'SpreadElement' || property.key.type !== 'Identifier') return [];
    const value =
      property.type === 'ObjectProperty'
        ? property.value
        : { ...property, type: 'FunctionExpression' };
    return [[property.key.name, value as ast.Node]];
  });
}

/** Throws a LoadError if the module does not parse. */
export function readModuleSource(file: SourceFile): ModuleSource {
  const program = parse(file);
  const exports = new Map<string, Binding>();
  const locals = new Map<string, Binding>();
  const imports = new Map<string, Position>();
  const passesOn: string[] = [];
  for (const statement of program.body) {
    if ('importKind' in statement && statement.importKind === 'type') continue;
    if ('exportKind' in statement && statement.exportKind === 'type') continue;
    const source = 'source' in statement ? statement.source : undefined;
    const from = source?.value ?? '';
    if (source) imports.set(from, placeIn(file, source));
    const declaration = 'declaration' in statement ? statement.declaration : statement;
    for (const [name, node] of declaredBy(declaration)) {
      locals.set(name, node);
      if (statement.type === 'ExportNamedDeclaration') exports.set(name, node);
    }
    for (const [name, node] of commonJsExports(statement, file.text)) exports.set(name, node);
    if (statement.type === 'ExportAllDeclaration') passesOn.push(from);
    if (statement.type === 'ExportDefaultDeclaration')
      exports.set('default', statement.declaration);
    for (const specifier of ('specifiers' in statement && statement.specifiers) || []) {
      const imported = (name: string): Binding => ({ type: 'imported', from, name });
      if (specifier.type === 'ImportSpecifier')
        locals.set(specifier.local.name, imported(nameOf(specifier.imported)));
      if (specifier.type === 'ImportDefaultSpecifier')
        locals.set(specifier.local.name, imported('default'));
      if (specifier.type === 'ExportSpecifier')
        exports.set(
          nameOf(specifier.exported),
          source ? imported(specifier.local.name) : specifier.local,
        );
    }
  }
  const lateImports = Array.from(file.text.matchAll(LATE_IMPORT), ([, from = '']) => from);
  const awaitsAtTop = program.extra?.topLevelAwait === true;
  return { file, exports, locals, passesOn, imports, lateImports, awaitsAtTop };
}
