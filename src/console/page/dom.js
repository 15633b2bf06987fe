export const byId = (id) => document.getElementById(id);

/** `element('p.soft.code', 'text')`. Children are nodes or text, never markup. */
export function element(description, ...children) {
  const [tag, ...classes] = description.split('.');
  const node = document.createElement(tag);
  if (classes.length > 0) node.className = classes.join(' ');
  node.append(...children.flat().filter(Boolean));
  return node;
}

const drawn = new WeakMap();

/** Draws again only if the data differs, which keeps the focus and the selected text. */
export function redraw(node, data, draw) {
  const key = JSON.stringify(data);
  if (drawn.get(node) === key) return;
  drawn.set(node, key);
  node.replaceChildren(...draw().filter(Boolean));
}

export function showText(node, text) {
  node.textContent = text;
  node.hidden = !text;
}

export function duration(ms) {
  if (ms === undefined) return '';
  if (ms >= 1000) return `${(ms / 1000).toFixed(1)} s`;
  return ms < 0.05 ? '<0.1 ms' : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`;
}

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function sourceLines({ line, firstLine, lines }) {
  const indents = lines.filter((text) => text.trim()).map((text) => text.search(/\S/));
  const indent = Math.min(...indents);
  const rows = lines.map((text, index) =>
    element(
      firstLine + index === line ? 'div.here' : 'div',
      element('span.gutter', String(firstLine + index)),
      element('span.text', text.slice(indent)),
    ),
  );
  return rows.length > 0 && element('div.lines.source.code', rows);
}
