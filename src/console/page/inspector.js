import { api } from './api.js';
import { drawChanges } from './changes.js';
import { byId, counted, duration, element, redraw } from './dom.js';
import { Listbox } from './listbox.js';

/** Steps through one message. */
export class Inspector {
  message = undefined;
  rows = [];
  wanted = undefined;
  list = new Listbox(byId('visits'), () => this.showRow(true));

  constructor(canvas) {
    this.canvas = canvas;
  }

  get row() {
    return this.rows[this.list.picked];
  }

  async open(id) {
    this.wanted = id;
    const message = await api(`messages/${id}`);
    if (id !== this.wanted) return;
    const isNew = id !== this.message?.id;
    this.message = message;
    this.rows = rowsOf(message);
    byId('message-title').textContent = `Message ${id}`;
    Object.assign(byId('message-status'), {
      textContent: message.status,
      className: `status ${message.status}`,
    });
    byId('replay').disabled = !message.replayable;
    const labels = this.rows.map(({ name, detail, depth, time, error }) => ({
      name,
      detail,
      depth,
      time,
      error,
    }));
    this.list.show(labels, (_, index) => index, drawRow);
    if (isNew) byId('outcome').replaceChildren();
    if (isNew) this.list.pick(causeOfFailure(this.rows));
    else this.showRow(false);
  }

  /** Goes to a step of the diagram, and on each further call to the next visit of it. */
  pickBox(id) {
    const indexes = this.rows.flatMap(({ box }, index) => (box === id ? index : []));
    if (indexes.length > 0)
      this.list.pick(indexes.find((index) => index > this.list.picked) ?? indexes[0]);
  }

  showRow(reveals) {
    const { row, message } = this;
    this.canvas.trace(message?.visits ?? [], row);
    if (!row) return;
    redraw(byId('visit'), [message.id, row], () => drawChanges(row, message.values));
    if (reveals) this.canvas.reveal(row.box);
  }
}

/** A route's start shows the message as it came; the last row shows it as it ended. */
function rowsOf({ visits, omitted, replayable }) {
  const rows = visits.map((visit, index) =>
    visit.name === 'from'
      ? { ...visit, index, moment: 'before', after: undefined, error: undefined, time: undefined }
      : { ...visit, index, moment: 'after', note: visit.after ? '' : 'This step is under way.' },
  );
  const [first] = visits;
  if (!replayable || !first.after) return rows;
  const detail = omitted > 0 ? `after ${counted(omitted, 'more step')}, not kept` : '';
  const note = 'The message as it ended, against the message as it came.';
  return [
    ...rows,
    { ...first, index: 0, moment: 'after', name: 'result', detail, note, box: undefined },
  ];
}

/** The innermost step of the first failure, or else the start. */
function causeOfFailure(rows) {
  let cause = rows.findIndex(({ error }) => error);
  if (cause < 0) return 0;
  for (let index = cause + 1; rows[index]?.depth > rows[cause].depth; index++)
    if (rows[index].error) cause = index;
  return cause;
}

function drawRow({ name, detail, depth, time, error }) {
  const item = element(
    'li.row',
    element('strong', name),
    element('span.code.soft.clipped.grow', detail),
    error && element('span.status.failed', 'failed'),
    element('span.time.soft', duration(time)),
  );
  item.style.setProperty('--depth', Math.min(depth, 10));
  return item;
}
