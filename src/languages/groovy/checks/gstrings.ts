import type { Expr, ExprOf, Parameter, ScriptNode, Statement } from '../syntax/ast.js';
import { type Doubt, type Node, nodesIn, settingsIn } from './walk.js';

/*
 * In Groovy "${...}" is a GString, which equals no String; here it is a String. This follows such
 * strings through variables, lists, keys and calls, to the places where that changes the answer.
 */

/** Bits: the value may be a GString, or a collection that holds one. */
const [IS, HOLDS] = [1, 2];
const BY_EQUALS =
  /^(contains(All|Key|Value)?|get(OrDefault)?|(lastI|i)ndexOf|remove(All|Element)?|retainAll|equals)$/;
const TEXT_TOO = /^(contains|(lastI|i)ndexOf)$/;
const KEEPS_ITEMS =
  /^(findAll|grep|unique|toUnique|sort|toSorted|toList|toSet|reverse|flatten|take\w*|drop\w*|tail|each)$/;
const PICKS_ITEM = /^(first|last|head|find|get|getAt|max|min|pop)$/;
const TAKES_KEY = /^(put|putIfAbsent|computeIfAbsent|merge)$/;

const COMPARED =
  'This may be a string with ${...}. In Groovy that is a GString, which never equals a String; here it does. Add .toString() to the string.';
const KEYED =
  'This key is a String here. In Groovy it is a GString, which no lookup by text finds. Add .toString() to it.';

function lastValues(node: Statement | undefined): Expr[] {
  if (node?.kind === 'expression') return [node.value];
  if (node?.kind === 'block') return lastValues(node.body.at(-1));
  return node?.kind === 'if' ? [...lastValues(node.then), ...lastValues(node.otherwise)] : [];
}

const resultsOf = (body: readonly Statement[]): Expr[] => [
  ...lastValues(body.at(-1)),
  ...nodesIn(body).flatMap((node) => (node.kind === 'return' && node.value ? [node.value] : [])),
];

class Flow {
  /** By variable, `.key` or `function()`. A parameter's name has its closure's offset added. */
  private readonly marks = new Map<string, number>();
  private readonly parameterNames = new Map<Node, string>();
  private readonly strings = new Set<string>();
  private hasGrown = true;

  constructor(
    private readonly script: ScriptNode,
    nodes: readonly Node[],
  ) {
    for (const { parameters, body, at } of script.functions) this.own(parameters, body, at);
    for (const node of nodes) {
      if (node.kind === 'closure') this.own(node.parameters, node.body, node.at);
      if (node.kind === 'declare')
        for (const { name, type } of node.variables)
          if (type?.name === 'String') this.strings.add(name);
    }
    while (this.hasGrown) {
      this.hasGrown = false;
      for (const { name, type, body } of script.functions)
        if (type?.name !== 'String') this.mark(`${name}()`, this.ofAll(resultsOf(body)));
      for (const node of nodes) this.follow(node);
    }
  }

  of(node: Expr | undefined): number {
    switch (node?.kind) {
      case 'template':
        return IS;
      case 'name':
      case 'member':
        return this.marks.get(this.keyOf(node)) ?? 0;
      case 'index':
        return this.of(node.object) & HOLDS ? IS : 0;
      case 'list':
        return this.ofAll(node.items) ? HOLDS : 0;
      case 'conditional':
        return this.ofAll([node.then, node.otherwise]);
      case 'cast':
        return node.type.name.startsWith('String') ? 0 : this.of(node.value) & HOLDS;
      case 'binary':
        if (node.operator === '?:') return this.ofAll([node.left, node.right]);
        return node.operator === '+' ? this.of(node.left) | (this.of(node.right) & HOLDS) : 0;
      case 'call':
        return this.ofCall(node);
      default:
        return 0;
    }
  }

  resultOf(node: Expr | undefined): number {
    return node?.kind === 'closure' ? this.ofAll(resultsOf(node.body)) : 0;
  }

  private ofAll(nodes: readonly Expr[]): number {
    return nodes.reduce((bits, node) => bits | this.of(node), 0);
  }

  private ofCall({ object, name, args }: ExprOf<'call'>): number {
    if (!object) return this.marks.get(`${name}()`) ?? 0;
    if (/^(collect|collectMany|findResults)$/.test(name)) return this.resultOf(args[0]) ? HOLDS : 0;
    if (!(this.of(object) & HOLDS)) return 0;
    return KEEPS_ITEMS.test(name) ? HOLDS : PICKS_ITEM.test(name) ? IS : 0;
  }

  private own(parameters: Parameter[] | undefined, body: Statement[], at: number): void {
    const names = parameters?.map(({ name }) => name) ?? ['it'];
    for (const node of nodesIn(body))
      if (node.kind === 'name' && names.includes(node.name))
        this.parameterNames.set(node, `${node.name}@${at}`);
  }

  private keyOf(node: Expr | undefined): string {
    if (node?.kind === 'member' && typeof node.name === 'string') return `.${node.name}`;
    return node?.kind === 'name' ? (this.parameterNames.get(node) ?? node.name) : '';
  }

  private mark(key: string, bits: number): void {
    const old = this.marks.get(key) ?? 0;
    if ((old | bits) === old || key === '' || this.strings.has(key)) return;
    this.marks.set(key, old | bits);
    this.hasGrown = true;
  }

  private pass(to: { parameters?: Parameter[]; at: number }, index: number, bits: number): void {
    const parameter = to.parameters ? to.parameters[index] : { name: 'it', type: undefined };
    if (parameter && parameter.type?.name !== 'String')
      this.mark(`${parameter.name}@${to.at}`, bits);
  }

  private follow(node: Node): void {
    for (const { name, value } of settingsIn(node)) {
      this.mark(name.replace(/^.*(?=\.)/, ''), this.of(value));
      this.mark(`${name}()`, this.resultOf(value));
    }
    if (node.kind === 'map')
      for (const { key, value } of node.entries)
        if (key?.kind === 'literal') this.mark(`.${String(key.value)}`, this.of(value));
    if (node.kind === 'each' && this.of(node.items) & HOLDS && !node.variable.type)
      this.mark(node.variable.name, IS);
    if (node.kind === 'binary' && node.operator === '<<' && this.of(node.right))
      this.mark(this.keyOf(node.left), HOLDS);
    if (node.kind !== 'call') return;
    const { object, name, args } = node;
    if (/^(add|addAll|push)$/.test(name) && this.ofAll(args)) this.mark(this.keyOf(object), HOLDS);
    const closure = args.at(-1);
    if (closure?.kind === 'closure' && this.of(object) & HOLDS) this.pass(closure, 0, IS);
    for (const target of object ? [] : this.script.functions)
      if (target.name === name)
        args.forEach((arg, index) => this.pass(target, index, this.of(arg)));
  }
}

function keysMadeBy(node: Node): readonly (Expr | undefined)[] {
  if (node.kind === 'map') return node.entries.map(({ key }) => key);
  if (node.kind !== 'call') return [];
  const [first] = node.args;
  if (TAKES_KEY.test(node.name)) return [first];
  const results = first?.kind === 'closure' ? resultsOf(first.body) : [];
  if (node.name === 'collectEntries')
    return results.map((pair) => (pair.kind === 'list' ? pair.items[0] : undefined));
  return /^(groupBy|countBy)$/.test(node.name) ? results : [];
}

/** A string written in the comparison itself is left out: that fails the message if it matters. */
function isCompared(node: Node, flow: Flow): boolean {
  const isKept = (value: Expr | undefined): boolean =>
    value?.kind !== 'template' && flow.of(value) !== 0;
  if (node.kind === 'binary')
    return /^!?in$/.test(node.operator) && (isKept(node.left) || (flow.of(node.right) & HOLDS) > 0);
  if (node.kind === 'cast')
    return node.operator.endsWith('instanceof')
      ? /String$/.test(node.type.name) && (flow.of(node.value) & IS) > 0
      : node.type.name.endsWith('Set') && (flow.of(node.value) & HOLDS) > 0;
  if (node.kind === 'switch')
    return (
      (flow.of(node.subject) & IS) > 0 &&
      node.cases.some(({ tests }) => tests?.some(({ kind }) => kind === 'list'))
    );
  if (node.kind !== 'call' || !node.object || !BY_EQUALS.test(node.name)) return false;
  const receiver = flow.of(node.object);
  const isOnText =
    receiver === IS ||
    node.object.kind === 'literal' ||
    (node.object.kind === 'name' && node.object.name === 'body');
  if (isOnText && TEXT_TOO.test(node.name)) return false;
  return isKept(node.args[0]) || (isKept(node.object) && !/^(get|remove$)/.test(node.name));
}

export function keptGStrings(script: ScriptNode, nodes: readonly Node[]): Doubt[] {
  if (!nodes.some(({ kind }) => kind === 'template')) return [];
  const flow = new Flow(script, nodes);
  return nodes.flatMap((node) => [
    ...keysMadeBy(node).flatMap((key) =>
      key && flow.of(key) & IS ? [{ at: key.at, message: KEYED }] : [],
    ),
    ...(isCompared(node, flow) ? [{ at: node.at, message: COMPARED }] : []),
  ]);
}
