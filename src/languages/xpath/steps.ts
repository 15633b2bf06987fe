import type { Exchange } from '../../core/exchange.js';
import type { XmlNode } from '../../support/xml/nodes.js';
import { AXES, type Axis } from './axes.js';
import { asBoolean, type Evaluate, type Focus, inDocumentOrder } from './values.js';

export interface Filter {
  readonly evaluate: Evaluate;
  /** Its outcome may depend on the place of the node among the others. */
  readonly isPositional: boolean;
  /** For `[3]`: no node after that one matters. */
  readonly fixedPosition: number | undefined;
}

export interface Step {
  readonly axis: string;
  readonly test: (node: XmlNode) => boolean;
  readonly filters: readonly Filter[];
}

export type Selection = (nodes: readonly XmlNode[], exchange: Exchange) => readonly XmlNode[];

export const anyNode = (): boolean => true;

/** What `//` stands for. */
export const ANY_DEPTH: Step = { axis: 'descendant-or-self', test: anyNode, filters: [] };

export function applyFilters(
  filters: readonly Filter[],
  all: readonly XmlNode[],
  exchange: Exchange,
): readonly XmlNode[] {
  let nodes = all;
  for (const { evaluate } of filters) {
    if (nodes.length === 0) break;
    const focus: Focus = { node: nodes[0] as XmlNode, position: 0, size: nodes.length, exchange };
    nodes = nodes.filter((node) => {
      focus.node = node;
      focus.position++;
      const value = evaluate(focus);
      return typeof value === 'number' ? value === focus.position : asBoolean(value);
    });
  }
  return nodes;
}

function selection({ axis, test, filters }: Step): Selection {
  const walk = AXES.get(axis) as Axis;
  const enough = filters[0]?.fixedPosition ?? Infinity;
  const collect = (from: readonly XmlNode[]): XmlNode[] => {
    const found: XmlNode[] = [];
    const visit = (node: XmlNode): boolean => !test(node) || found.push(node) < enough;
    for (const node of from) walk(node, visit);
    return found;
  };
  if (!filters.some((filter) => filter.isPositional))
    return (nodes, exchange) => applyFilters(filters, inDocumentOrder(collect(nodes)), exchange);
  return (nodes, exchange) =>
    inDocumentOrder(nodes.flatMap((node) => applyFilters(filters, collect([node]), exchange)));
}

/** `//name` is one walk of the descendants, unless a filter counts places among siblings. */
function withShortcuts(steps: readonly Step[]): Step[] {
  const result: Step[] = [];
  for (const step of steps) {
    const joins =
      result.at(-1) === ANY_DEPTH &&
      step.axis === 'child' &&
      !step.filters.some((filter) => filter.isPositional);
    if (joins) result[result.length - 1] = { ...step, axis: 'descendant' };
    else result.push(step);
  }
  return result;
}

export function path(start: Evaluate<readonly XmlNode[]>, steps: readonly Step[]): Evaluate {
  const selections = withShortcuts(steps).map(selection);
  return (focus) => {
    let nodes = start(focus);
    for (const select of selections) nodes = select(nodes, focus.exchange);
    return nodes;
  };
}

export function root({ node }: Focus): XmlNode[] {
  let top = node;
  while (top.parent) top = top.parent;
  return [top];
}
