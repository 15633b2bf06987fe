import type { Box, Graph, Lane } from './graph.js';
import { clip } from './labels.js';

const LONGEST_LINE = 60;

interface Exit {
  readonly from: string;
  readonly label: string;
}

interface Edge extends Exit {
  readonly to: string;
}

/** A lane without its nesting, for tools that lay a graph out themselves. */
function flatten(lane: Lane): { boxes: Box[]; edges: Edge[] } {
  const boxes: Box[] = [];
  const edges: Edge[] = [];
  const follow = (exits: readonly Exit[], box: Box): Exit[] => {
    boxes.push(box);
    for (const exit of exits) edges.push({ ...exit, to: box.id });
    if (box.branches.length === 0) return box.ends ? [] : [{ from: box.id, label: '' }];
    return box.branches.flatMap(({ label, boxes: inner }) =>
      inner.reduce<Exit[]>(follow, [{ from: box.id, label }]),
    );
  };
  lane.boxes.reduce<Exit[]>(follow, []);
  return { boxes, edges };
}

const linesOf = ({ name, detail, disabled }: Box): string[] =>
  [disabled ? `${name} (disabled)` : name, detail].filter(Boolean);

// Graphviz reads entities in a label, and a backslash starts its own escapes.
const dotText = (...lines: string[]): string =>
  `"${lines
    .map((line) => clip(line, LONGEST_LINE).replaceAll('&', '&amp;').replace(/["\\]/g, '\\$&'))
    .join('\\n')}"`;

const DOT_COLOURS: Record<Box['kind'], string> = {
  from: '#d9f2e6',
  handler: '#fde4dc',
  send: '#dfeafc',
  block: '#f0e6fb',
  step: '#ffffff',
};

export function toDot({ lanes, calls }: Graph): string {
  const lines = [
    'digraph routes {',
    '  graph [fontname="Helvetica", style=rounded, color="#c5cad3"];',
    '  node [fontname="Helvetica", fontsize=11, shape=box, style="rounded,filled"];',
    '  edge [fontname="Helvetica", fontsize=10];',
  ];
  for (const lane of lanes) {
    const { boxes, edges } = flatten(lane);
    lines.push(`  subgraph cluster_${lane.id} {`, `    label=${dotText(lane.title)};`);
    for (const box of boxes) {
      const label = dotText(...linesOf(box));
      lines.push(`    ${box.id} [label=${label}, fillcolor="${DOT_COLOURS[box.kind]}"];`);
    }
    for (const { from, to, label } of edges)
      lines.push(`    ${from} -> ${to}${label && ` [label=${dotText(label)}]`};`);
    lines.push('  }');
  }
  for (const [from, to] of calls) lines.push(`  ${from} -> ${to} [style=dashed];`);
  return `${lines.join('\n')}\n}\n`;
}

// Mermaid reads HTML, Markdown and directives in a label, so all but harmless marks become codes.
const mermaidText = (...lines: string[]): string =>
  `"${lines
    .map((line) =>
      clip(line, LONGEST_LINE).replace(
        /[^\p{L}\p{N} .,:/=?'(){}…-]|(?<=\bfa[a-z]?):/gu,
        (mark) => `#${mark.codePointAt(0)};`,
      ),
    )
    .join('<br>')}"`;

const MERMAID_SHAPES: Record<Box['kind'], readonly [string, string]> = {
  from: ['([', '])'],
  handler: ['([', '])'],
  send: ['[[', ']]'],
  block: ['{{', '}}'],
  step: ['[', ']'],
};

export function toMermaid({ lanes, calls }: Graph): string {
  const lines = ['flowchart TD'];
  for (const lane of lanes) {
    const { boxes, edges } = flatten(lane);
    lines.push(`  subgraph ${lane.id} [${mermaidText(lane.title || ' ')}]`);
    for (const box of boxes) {
      const [open, close] = MERMAID_SHAPES[box.kind];
      lines.push(`    ${box.id}${open}${mermaidText(...linesOf(box))}${close}`);
    }
    for (const { from, to, label } of edges)
      lines.push(`    ${from} -->${label && `|${mermaidText(label)}|`} ${to}`);
    lines.push('  end');
  }
  for (const [from, to] of calls) lines.push(`  ${from} -.-> ${to}`);
  return `${lines.join('\n')}\n`;
}
