import { redraw } from './dom.js';

const MOVES = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

/** A list with one stop for the Tab key, in which the arrows pick. */
export class Listbox {
  keys = [];
  picked = undefined;

  constructor(node, onPick) {
    this.node = node;
    this.onPick = onPick;
    // Not on click: a busy list is drawn again between the press and the release.
    node.addEventListener('pointerdown', ({ target }) => {
      const index = [...node.children].indexOf(target.closest('li'));
      if (index >= 0) this.pick(this.keys[index]);
    });
    node.addEventListener('keydown', (event) => {
      if (!Object.hasOwn(MOVES, event.key)) return;
      event.preventDefault();
      this.move(MOVES[event.key]);
    });
  }

  show(items, keyOf, draw) {
    this.keys = items.map(keyOf);
    redraw(this.node, items, () =>
      items.map((item, index) =>
        Object.assign(draw(item), { id: `${this.node.id}-${this.keys[index]}`, role: 'option' }),
      ),
    );
    this.node.hidden = items.length === 0;
    this.mark();
  }

  move(distance) {
    const index = Math.min(this.keys.indexOf(this.picked) + distance, this.keys.length - 1);
    if (this.keys.length > 0) this.pick(this.keys[Math.max(0, index)]);
  }

  pick(key) {
    this.picked = key;
    this.mark()?.scrollIntoView({ block: 'nearest' });
    return this.onPick(key);
  }

  mark() {
    const current = this.node.children[this.keys.indexOf(this.picked)];
    for (const item of this.node.children) item.ariaSelected = String(item === current);
    this.node.setAttribute('aria-activedescendant', current?.id ?? '');
    return current;
  }
}
