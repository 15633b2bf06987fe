import type { Element } from 'slimdom';
import { LoadError } from '../../core/problems.js';
import { OWN } from './functions.js';

/*
 * fontoxpath parses `group by` but cannot run it, and orders by one key only, in quadratic time. So the clauses before
 * such a one fill an array with a row of their variables for each pass, and new clauses take the
 * rows out again in groups or in order. The trees are XQueryX.
 */

type Parse = (text: string) => Element;

/** Whether a query may hold something for `rewriteClauses`. */
export const CLAUSE_WORDS = /\b(?:group|order)\s+by\b|\ballowing\s+empty\b/;

const childrenOf = (parent: Element, name: string): Element[] =>
  parent.children.filter(({ localName }) => localName === name);

const within = (parent: Element, name: string): Element[] =>
  parent.getElementsByTagNameNS('*', name);

function variableOf(name: Element): string {
  const part = (wanted: string): string | undefined =>
    name.attributes.find(({ localName }) => localName === wanted)?.value;
  const [uri, prefix] = [part('URI'), part('prefix')];
  return `$${uri ? `Q{${uri}}` : prefix ? `${prefix}:` : ''}${name.firstChild?.nodeValue}`;
}

function variablesBoundBy(clauses: readonly Element[]): string[] {
  const names = clauses
    .filter(({ localName }) => localName === 'forClause' || localName === 'letClause')
    .flatMap(({ children }) => children)
    .flatMap((item) => [
      ...childrenOf(item, 'typedVariableBinding').flatMap((one) => childrenOf(one, 'varName')),
      ...childrenOf(item, 'positionalVariableBinding'),
    ]);
  return [...new Set(names.map(variableOf))];
}

function refuse(what: string): never {
  throw new LoadError('unsupported', `${what} is not supported in XQuery. XSLT has its own form.`);
}

class Rewriter {
  private count = 0;

  constructor(private readonly parse: Parse) {}

  rewrite(flwor: Element): void {
    for (const clause of flwor.children) {
      const specs = clause.children.filter(({ localName }) => localName.endsWith('Spec'));
      if (specs.some((spec) => within(spec, 'collation').length > 0)) refuse('A collation');
      if (clause.localName === 'groupByClause') this.group(clause, specs);
      else if (clause.localName === 'orderByClause') this.order(clause, specs);
    }
  }

  private group(clause: Element, specs: readonly Element[]): void {
    const keys = specs.map((spec) => variableOf(childrenOf(spec, 'varName')[0] as Element));
    specs.forEach((spec, index) => {
      const value = childrenOf(spec, 'groupVarInitialize')[0]?.lastElementChild?.firstElementChild;
      if (value) clause.before(...this.clauses(`let ${keys[index]} := $hole`, [value]));
    });
    const { rows, variables, keyTexts } = this.collect(
      clause,
      keys.map((key) => this.expression(key)),
    );
    const members = `${rows}-members`;
    const bindings = variables.map((name, index) =>
      keys.includes(name)
        ? `let ${name} := data(head(${members})(${index + 1})) ! (if (. instance of xs:untypedAtomic) then string(.) else .)`
        : `let ${name} := for $row in ${members} return $row(${index + 1})`,
    );
    clause.replaceWith(
      ...this.clauses(`for ${rows}-group in ${OWN.prefix}:grouped(${keyTexts}, ${keys.length})
        let ${members} := tokenize(${rows}-group) ! ${rows}(xs:integer(.)) ${bindings.join(' ')}`),
    );
  }

  private order(clause: Element, specs: readonly Element[]): void {
    const keys = specs.map((spec) => spec.firstElementChild?.firstElementChild as Element);
    const columns = specs.map((spec) => `'${wordsOf(spec)}'`).join();
    const { rows, variables, keyTexts } = this.collect(clause, keys);
    const bindings = variables.map(
      (name, index) => `let ${name} := ${rows}(${rows}-at)(${index + 1})`,
    );
    clause.replaceWith(
      ...this.clauses(
        `for ${rows}-at in ${OWN.prefix}:sorted(${keyTexts}, (${columns})) ${bindings.join(' ')}`,
      ),
    );
  }

  /** Turns the clauses before this one into one that binds the rows. A row ends with its keys. */
  private collect(
    clause: Element,
    keys: readonly Element[],
  ): { rows: string; variables: string[]; keyTexts: string } {
    const all = (clause.parentElement as Element).children;
    const earlier = all.slice(0, all.indexOf(clause));
    const variables = variablesBoundBy(earlier).filter((name) => !name.startsWith('$camelts.'));
    const rows = `$camelts.rows${++this.count}`;
    const row = [...variables, `(${keys.map(() => `${OWN.prefix}:sort-key($hole)`).join()})`];
    const [binding] = this.clauses(
      `let ${rows} := array { for $row in 0 return [${row.join()}] }`,
      keys,
    ) as [Element];
    within(binding, 'forClause')[0]?.replaceWith(...earlier);
    clause.before(binding);
    return { rows, variables, keyTexts: `for $row in ${rows}?* return $row(${row.length})` };
  }

  private expression(text: string): Element {
    return within(this.parse(text), 'queryBody')[0]?.firstElementChild as Element;
  }

  /** Each `$hole` in the text takes the next of the trees. */
  private clauses(text: string, trees: readonly Element[] = []): Element[] {
    const flwor = this.expression(`${text} return 0`);
    const holes = within(flwor, 'varRef').filter(({ textContent }) => textContent === 'hole');
    trees.forEach((tree, index) => holes[index]?.replaceWith(tree));
    return flwor.children.slice(0, -1);
  }
}

/** What follows a key of `order by`, unless it is the default. */
function wordsOf(spec: Element): string {
  const words = childrenOf(spec, 'orderModifier')[0]?.textContent ?? '';
  return (words.match(/descending|greatest/g) ?? []).join(' ');
}

/** The tree of a query, with only such clauses as the library runs correctly. */
export function rewriteClauses(text: string, parse: Parse): Element {
  const tree = parse(text);
  if (within(tree, 'allowingEmpty').length > 0) refuse('"allowing empty"');
  const rewriter = new Rewriter(parse);
  for (const flwor of within(tree, 'flworExpr')) rewriter.rewrite(flwor);
  return tree;
}
