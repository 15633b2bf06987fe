import type * as ast from '@babel/types';
import type { Outline, Parameter, Signature } from '../../core/outline.js';
import type { Position } from '../../core/source.js';

/** What has a type or an initial value. */
interface Typed {
  readonly typeAnnotation?: ast.Node | null;
}

const LITERAL_TYPES: Partial<Record<ast.Node['type'], string>> = {
  StringLiteral: 'string',
  TemplateLiteral: 'string',
  NumericLiteral: 'number',
  BooleanLiteral: 'boolean',
  BigIntLiteral: 'bigint',
  ArrayExpression: 'Array',
  TSArrayType: 'Array',
  TSTupleType: 'Array',
  TSTypeLiteral: 'object',
};

function nameOfType(node: ast.Node | null | undefined): string | undefined {
  if (!node) return undefined;
  switch (node.type) {
    case 'TSTypeAnnotation':
    case 'TSTypeOperator':
    case 'TSParenthesizedType':
      return nameOfType(node.typeAnnotation);
    case 'TSTypeReference':
      return node.typeName.type === 'Identifier' ? node.typeName.name : node.typeName.right.name;
    case 'TSLiteralType':
      return nameOfType(node.literal);
    case 'UnaryExpression':
      return node.operator === '-' ? nameOfType(node.argument) : undefined;
    case 'NewExpression':
      return node.callee.type === 'Identifier' ? node.callee.name : undefined;
    case 'TSUnionType': {
      const names = new Set(node.types.map(nameOfType));
      names.delete('null');
      names.delete('undefined');
      return names.size === 1 ? [...names][0] : undefined;
    }
    default:
      return LITERAL_TYPES[node.type] ?? /^TS(\w+)Keyword$/.exec(node.type)?.[1]?.toLowerCase();
  }
}

function parameterOf(node: ast.Node): Parameter {
  if (node.type === 'TSParameterProperty') return parameterOf(node.parameter);
  if (node.type === 'AssignmentPattern') {
    const { name, type } = parameterOf(node.left);
    return { name, type: type ?? nameOfType(node.right), optional: true };
  }
  if (node.type === 'RestElement') return { name: '...', type: undefined, optional: true };
  const implied = node.type === 'ObjectPattern' ? 'object' : undefined;
  return {
    name: node.type === 'Identifier' ? node.name : '',
    type: nameOfType((node as Typed).typeAnnotation) ?? implied,
    optional: 'optional' in node && node.optional === true,
  };
}

function parametersOf({ params }: { readonly params: readonly ast.Node[] }): Parameter[] {
  return params.map(parameterOf).filter(({ name }) => name !== 'this');
}

function isFunction(node: ast.Node | null | undefined): node is ast.Function {
  return node?.type === 'ArrowFunctionExpression' || /^Function(Expr|Decl)/.test(node?.type ?? '');
}

function keyOf(member: ast.Node): string | undefined {
  if (!('key' in member) || ('computed' in member && member.computed)) return undefined;
  const { key } = member;
  return key.type === 'Identifier'
    ? key.name
    : key.type === 'StringLiteral'
      ? key.value
      : undefined;
}

/** The outline of a declaration or expression. A class's own comes on top of `inherited`. */
export function outlineOf(node: ast.Node, at: Position, inherited?: Outline): Outline {
  const methods = new Map<string, Signature>(inherited?.methods);
  const fields = new Map<string, string | undefined>(inherited?.fields);
  let parameters = inherited?.parameters ?? [];
  if (isFunction(node))
    return {
      kind: 'function',
      at,
      parameters: parametersOf(node),
      methods,
      fields,
      complete: true,
    };
  const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
  if (!isClass && node.type !== 'ObjectExpression')
    return { kind: 'value', at, parameters, methods, fields, complete: false };

  let complete = !isClass || !node.superClass || (inherited?.complete ?? false);
  for (const member of isClass ? node.body.body : node.properties) {
    const name = keyOf(member);
    const isPublic =
      !('accessibility' in member) || (member.accessibility ?? 'public') === 'public';
    if (name === undefined) complete &&= member.type.startsWith('ClassPrivate');
    else if (member.type === 'ClassMethod' || member.type === 'ObjectMethod') {
      const own = parametersOf(member);
      if (member.kind === 'set') fields.set(name, own[0]?.type);
      if (member.kind === 'method' && isPublic) methods.set(name, { name, parameters: own });
      if (member.kind !== 'constructor') continue;
      parameters = own;
      for (const field of fieldsOfConstructor(member))
        if (!fields.has(field.name)) fields.set(field.name, field.type);
    } else if ('value' in member) {
      const { value } = member;
      if (!isFunction(value))
        fields.set(name, nameOfType((member as Typed).typeAnnotation) ?? nameOfType(value));
      else if (isPublic) methods.set(name, { name, parameters: parametersOf(value) });
    }
  }
  return { kind: isClass ? 'class' : 'object', at, parameters, methods, fields, complete };
}

/** Its parameter properties, and what it assigns to `this`. */
function fieldsOfConstructor({ params, body }: ast.ClassMethod): Omit<Parameter, 'optional'>[] {
  const assigned = body.body.flatMap((statement) => {
    const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (assignment?.type !== 'AssignmentExpression') return [];
    const { left, right } = assignment;
    const isOwn = left.type === 'MemberExpression' && left.object.type === 'ThisExpression';
    return isOwn && left.property.type === 'Identifier'
      ? [{ name: left.property.name, type: nameOfType(right) }]
      : [];
  });
  return [
    ...params.filter(({ type }) => type === 'TSParameterProperty').map(parameterOf),
    ...assigned,
  ];
}
