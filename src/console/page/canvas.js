import { api } from './api.js';
import { byId, duration, element } from './dom.js';

// A diagram may shrink this far to fit, before its text gets too small to read.
const LEAST_SCALE = 0.8;

/** The diagram, with the figures of each step and the way of the picked message. */
export class Canvas {
  node = byId('canvas');
  boxes = new Map();
  drawn = undefined;

  constructor(onPick) {
    this.node.addEventListener('click', ({ target }) => {
      const id = target.closest('[data-box]')?.dataset.box;
      if (id) onPick(id);
    });
  }

  async show({ version, tallies, routes }) {
    const key = `${version} ${this.node.offsetWidth}`;
    if (key !== this.drawn) await this.draw();
    this.drawn = key;
    const stopped = new Set(routes.filter((route) => route.stopped).map(({ box }) => box));
    for (const [id, box] of this.boxes) {
      const { count, failures, totalTime } = tallies[id] ?? {};
      const figures = box.querySelector('.figures');
      const texts = [`${count}×`, duration(totalTime / count), failures && `${failures} failed`];
      figures.textContent = count ? texts.filter(Boolean).join(' · ') : '';
      // A long name leaves room only for what matters most.
      if (overlaps(box.querySelector('.name'), figures)) figures.textContent = texts[2] || texts[0];
      box.classList.toggle('failing', failures > 0);
      box.classList.toggle('stopped', stopped.has(id));
    }
  }

  async draw() {
    const room = this.node.clientWidth;
    const { svg } = await api(`diagram?width=${Math.round(room / LEAST_SCALE)}`);
    const picture = svg && new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
    this.node.replaceChildren(picture || element('p.empty', 'No routes are running.'));
    const boxes = [...this.node.querySelectorAll('[data-box]')];
    this.boxes = new Map(boxes.map((box) => [box.dataset.box, box]));
    if (!picture) return;
    const { width, height } = picture.viewBox.baseVal;
    const scale = Math.max(LEAST_SCALE, Math.min(1, room / width || 1));
    picture.setAttribute('width', Math.floor(width * scale));
    picture.setAttribute('height', Math.floor(height * scale));
  }

  trace(visits, current) {
    const visited = new Set(visits.map(({ box }) => box));
    const failed = new Set(visits.filter(({ error }) => error).map(({ box }) => box));
    for (const [id, box] of this.boxes) {
      box.classList.toggle('visited', visited.has(id));
      box.classList.toggle('failed', failed.has(id));
      box.classList.toggle('current', id === current?.box);
    }
  }

  reveal(id) {
    const box = this.boxes.get(id)?.getBoundingClientRect();
    if (!box) return;
    // Only the canvas scrolls: on a narrow screen the page must stay at the list of steps.
    const view = this.node.getBoundingClientRect();
    const past = (start, end) =>
      Math.min(0, box[start] - view[start] - 40) + Math.max(0, box[end] - view[end] + 40);
    this.node.scrollBy(past('left', 'right'), past('top', 'bottom'));
  }
}

function overlaps(left, right) {
  return (
    right.textContent !== '' &&
    left.getBoundingClientRect().right + 4 > right.getBoundingClientRect().left
  );
}
