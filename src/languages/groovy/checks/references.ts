import { simpleName } from '../../../core/java/exceptions.js';
import { type Doubt, type Node, pathOf } from './walk.js';

const COLLECTIONS = /^(List|Set|Collection|Map)$/;

/** Where Groovy 5 picks the wrong one of several overloads, and fails. */
const FAILING: readonly (readonly [classes: RegExp, methods: RegExp])[] = [
  [/^String$/, /^(tokenize|stripMargin|find|findAll|startsWithAny|endsWithAny)$/],
  [COLLECTIONS, /^(any|every|grep|sum|subMap|clone|getClass|inspect|toString)$/],
  [/^Collection$/, /^(indexed|withIndex|toListString|reverse|pop|removeLast)$/],
  [/^Map$/, /^(collect|find|findAll)$/],
  [/^BigDecimal$/, /^scale$/],
];

export function failingReferences(nodes: readonly Node[]): Doubt[] {
  return nodes.flatMap((node) => {
    if (node.kind !== 'reference') return [];
    const { name, at } = node;
    const owner = simpleName(pathOf(node.object) ?? '');
    if (!FAILING.some(([classes, methods]) => classes.test(owner) && methods.test(name))) return [];
    const message = `In Groovy, ${owner}::${name} fails when it is called with one argument. Write { it.${name}() }.`;
    return [{ at, message }];
  });
}
