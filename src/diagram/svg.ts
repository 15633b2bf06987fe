import type { Graph } from './graph.js';
import { clip } from './labels.js';
import { type Area, CHARACTER_WIDTH, type Layout, layOut } from './layout.js';
import { DIAGRAM_STYLE } from './style.js';

const ROW_WIDTH = 1400;
const ARROW =
  '<marker id="tip" viewBox="0 0 6 6" refX="6" refY="3" markerWidth="5" markerHeight="5" orient="auto">' +
  '<path class="tip" d="M0 0L6 3L0 6z"/></marker>';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => ENTITIES[mark] ?? mark);

// East Asian letters are about twice as wide as others.
function fitted(text: string, width: number): string {
  const wide = /[\u1100-\u115f\u2e80-\ud7ff\uff00-\uff60]/.test(text);
  return escaped(clip(text, Math.floor(width / CHARACTER_WIDTH / (wide ? 1.7 : 1))));
}

const rect = (name: string, { x, y, width, height }: Area, radius: number): string =>
  `<rect class="${name}" x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}"/>`;

const text = (name: string, x: number, y: number, content: string, anchor?: string): string =>
  `<text class="${name}" x="${x}" y="${y}"${anchor ? ` text-anchor="${anchor}"` : ''}>${content}</text>`;

/** A file that stands alone, or with `live`, a picture for the console to style and put figures in. */
export function toSvg(graph: Graph, { live = false, rowWidth = ROW_WIDTH } = {}): string {
  const layout = layOut(graph, rowWidth);
  const { width, height } = layout;
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="diagram" ${size} role="group" aria-label="Routes">`,
    `<defs>${ARROW}</defs>`,
    ...(live
      ? []
      : [`<style>${DIAGRAM_STYLE}</style>`, rect('page', { x: 0, y: 0, width, height }, 0)]),
    ...layout.lanes.map(
      (area) =>
        rect('lane', area, 12) +
        text('title', area.x + 18, area.y + 23, fitted(area.lane.title, (area.width - 36) * 0.8)),
    ),
    ...layout.frames.map((area) => rect('frame', area, 10)),
    ...callWires(graph, layout),
    ...layout.wires.map(
      ({ path, arrow }) =>
        `<path class="wire" d="${path}"${arrow ? ' marker-end="url(#tip)"' : ''}/>`,
    ),
    ...layout.labels.map(
      (area) =>
        `<g><title>${escaped(area.text)}</title>${rect('face', area, 10)}` +
        `${text('detail', area.x + area.width / 2, area.y + 14, fitted(area.text, area.width - 12), 'middle')}</g>`,
    ),
    ...layout.boxes.map((area) => drawBox(area, live)),
    '</svg>\n',
  ].join('\n');
}

function drawBox(area: Layout['boxes'][number], live: boolean): string {
  const { box, x, y, width, height } = area;
  const baseline = y + (box.detail === '' ? 26 : 18);
  return [
    `<g class="box ${box.kind}${box.disabled ? ' disabled' : ''}" data-box="${box.id}">`,
    `<title>${escaped(`${box.name} ${box.detail}`.trim())}</title>`,
    rect('face', area, 8),
    rect('mark', { x: x + 6, y: y + 8, width: 3, height: height - 16 }, 1.5),
    text('name', x + 16, baseline, fitted(box.name, width - 24)),
    box.detail && text('detail', x + 16, y + 34, fitted(box.detail, width - 22)),
    live ? text('figures', x + width - 8, baseline, '', 'end') : '',
    '</g>',
  ].join('');
}

/** Calls run in the gaps between lanes, so that they cross no other route. */
function callWires({ calls }: Graph, { boxes, lanes }: Layout): string[] {
  const areas = new Map(boxes.map((area) => [area.box.id, area]));
  const laneAround = ({ x, y }: Area): Area | undefined =>
    lanes.findLast((lane) => lane.x <= x && lane.y <= y && y < lane.y + lane.height);
  return calls.flatMap(([fromId, toId], index) => {
    const [from, to] = [areas.get(fromId), areas.get(toId)];
    const [source, target] = [from && laneAround(from), to && laneAround(to)];
    if (!from || !to || !source || !target) return [];
    const shift = 6 + (index % 3) * 4;
    const gap = source.x + source.width + shift;
    const isNext = target.y === source.y && target.x > gap && target.x - gap < 30;
    const detour = isNext ? '' : `V${target.y - shift}H${target.x - shift}`;
    const [right, middle] = [from.x + from.width, from.y + from.height / 2];
    // Behind a neighbour, the wire would seem to start there.
    const isBlocked = boxes.some(
      ({ x, y }) => x > right && x < gap && Math.abs(y - from.y) < from.height / 2,
    );
    const start = isBlocked ? `M${right - 24} ${from.y + from.height}v5` : `M${right} ${middle}`;
    const path = `${start}H${gap}${detour}V${to.y + to.height / 2}H${to.x}`;
    return `<path class="wire call" d="${path}" marker-end="url(#tip)"/>`;
  });
}
