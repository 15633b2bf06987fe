import type { Box, Branch, Graph, Lane } from './graph.js';

export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Where everything of a graph lies, in pixels. */
export interface Layout {
  width: number;
  height: number;
  readonly lanes: (Area & { readonly lane: Lane })[];
  readonly boxes: (Area & { readonly box: Box })[];
  /** Around the nested steps of a block. */
  readonly frames: Area[];
  readonly labels: (Area & { readonly text: string })[];
  readonly wires: { readonly path: string; readonly arrow: boolean }[];
}

/** Something that a message enters at the middle of its top, and leaves at the middle of its foot. */
interface Piece {
  readonly width: number;
  readonly height: number;
  readonly ends: boolean;
  place(layout: Layout, middle: number, top: number): void;
}

export const CHARACTER_WIDTH = 6.7;
const BOX_WIDTH = 224;
const BOX_HEIGHT = 44;
const LABEL_HEIGHT = 20;
const GAP = 18;
const PADDING = 10;
const TITLE_HEIGHT = 36;
const LANE_GAP = 28;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

/** Routes nest and never tangle, so each piece is sized from the inside out. Lanes wrap into rows. */
export function layOut({ lanes }: Graph, rowWidth: number): Layout {
  const layout: Layout = {
    width: 0,
    height: 0,
    lanes: [],
    boxes: [],
    frames: [],
    labels: [],
    wires: [],
  };
  let x = GAP;
  let y = GAP;
  for (const lane of lanes) {
    const content = sequence(lane.boxes);
    const width = content.width + 2 * GAP;
    const height = TITLE_HEIGHT + content.height + GAP;
    if (x > GAP && x + width > rowWidth) [x, y] = [GAP, layout.height];
    layout.lanes.push({ lane, x, y, width, height });
    content.place(layout, x + width / 2, y + TITLE_HEIGHT);
    layout.width = Math.max(layout.width, x + width + GAP);
    layout.height = Math.max(layout.height, y + height + GAP);
    x += width + LANE_GAP;
  }
  return layout;
}

function sequence(boxes: readonly Box[]): Piece {
  const pieces = boxes.map((box) => (box.branches.length > 0 ? block(box) : single(box)));
  return {
    width: most(pieces.map(({ width }) => width)),
    height: Math.max(0, sum(pieces.map(({ height }) => height + GAP)) - GAP),
    ends: pieces.at(-1)?.ends ?? false,
    place(layout, middle, top) {
      let y = top;
      for (const piece of pieces) {
        piece.place(layout, middle, y);
        y += piece.height + GAP;
        if (piece !== pieces.at(-1) && !piece.ends)
          layout.wires.push({ path: `M${middle} ${y - GAP}V${y}`, arrow: true });
      }
    },
  };
}

function single(box: Box): Piece {
  const size = { width: BOX_WIDTH, height: BOX_HEIGHT };
  return {
    ...size,
    ends: box.ends,
    place: (layout, middle, y) =>
      void layout.boxes.push({ box, x: middle - BOX_WIDTH / 2, y, ...size }),
  };
}

function labelWidth({ label }: Branch): number {
  return label === ''
    ? 0
    : Math.min(BOX_WIDTH, 2 * Math.ceil((label.length * CHARACTER_WIDTH) / 2) + GAP);
}

function block(box: Box): Piece {
  const columns = box.branches.map((branch) => {
    const content = sequence(branch.boxes);
    return { branch, content, width: Math.max(content.width, labelWidth(branch)) };
  });
  const forks = columns.length > 1;
  const labelled = box.branches.some(({ label }) => label !== '');
  const lead = BOX_HEIGHT + GAP + (forks ? PADDING : 0) + (labelled ? LABEL_HEIGHT + PADDING : 0);
  const span = sum(columns.map(({ width }) => width + PADDING)) - PADDING;
  const width = Math.max(span, BOX_WIDTH) + 2 * PADDING;
  const height =
    lead + most(columns.map(({ content }) => content.height)) + PADDING * (forks ? 2 : 1);
  return {
    width,
    height,
    ends: columns.every(({ content }) => content.ends),
    place(layout, middle, top) {
      const inset = BOX_HEIGHT / 2;
      layout.frames.push({ x: middle - width / 2, y: top + inset, width, height: height - inset });
      single(box).place(layout, middle, top);
      const fork = top + BOX_HEIGHT + PADDING;
      const foot = top + height;
      let left = middle - span / 2;
      for (const { branch, content, width: columnWidth } of columns) {
        const x = left + columnWidth / 2;
        left += columnWidth + PADDING;
        const path = `M${middle} ${top + BOX_HEIGHT}V${fork}H${x}V${top + lead}`;
        layout.wires.push({ path, arrow: branch.boxes.length > 0 });
        const size = { width: labelWidth(branch), height: LABEL_HEIGHT };
        if (branch.label !== '')
          layout.labels.push({
            text: branch.label,
            x: x - size.width / 2,
            y: fork + PADDING,
            ...size,
          });
        content.place(layout, x, top + lead);
        if (content.ends) continue;
        const join = `M${x} ${top + lead + content.height}V${foot - PADDING}H${middle}V${foot}`;
        layout.wires.push({ path: join, arrow: false });
      }
    },
  };
}
