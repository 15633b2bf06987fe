import { api } from './api.js';
import { byId, element, showText } from './dom.js';

/** The dialog that sends a new message, or an edited copy of a captured one. */
export class Composer {
  dialog = byId('composer');
  replayed = undefined;
  readBody = () => byId('body').value;
  rows = new Set();

  constructor(onSent) {
    const form = byId('composer-form');
    byId('cancel').addEventListener('click', () => this.dialog.close());
    byId('add-header').addEventListener('click', () => this.addHeader('', '').focus());
    form.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
      if (key === 'Enter' && (ctrlKey || metaKey)) form.requestSubmit();
    });
    form.addEventListener('submit', async (event) => {
      event.preventDefault();
      if (byId('submit').disabled) return;
      byId('submit').disabled = true;
      try {
        const { id } = await api('send', this.request());
        this.dialog.close();
        onSent(id);
      } catch (error) {
        showText(byId('composer-error'), error.message);
      }
      byId('submit').disabled = false;
    });
  }

  /** A new message starts as the last one was typed. */
  open(routes, message) {
    const target = byId('target');
    const chosen = message?.route ?? target.value;
    target.replaceChildren(
      ...routes.map(({ id, from }) => new Option(`${id} (${from})`, id, false, id === chosen)),
    );
    if (message || this.replayed !== undefined) this.fill(message);
    this.replayed = message?.id;
    byId('composer-title').textContent = message
      ? `Replay message ${message.id}`
      : 'Send a message';
    byId('composer-hint').textContent = message
      ? 'A mask that you leave in place is sent as the value that it hides. The route runs for real.'
      : 'The message goes straight to the first step. The route runs for real.';
    showText(byId('composer-error'), '');
    this.dialog.showModal();
  }

  fill(message) {
    const { body, headers = [] } = message?.visits[0].before ?? {};
    const { text = '', partial = false } = message?.values[body] ?? {};
    const field = byId('body');
    field.placeholder = partial ? 'The captured body is sent, unless you type another.' : '';
    const read = hold(field, partial ? '' : text);
    this.readBody = () => (partial && field.value === '' ? undefined : read());
    this.rows.clear();
    byId('headers').replaceChildren();
    for (const [name, index] of headers) this.addHeader(name, message.values[index].text);
  }

  addHeader(name, value) {
    const nameField = Object.assign(element('input.code'), {
      ariaLabel: 'Header name',
      placeholder: 'Name',
    });
    const valueField = Object.assign(element('input.code.grow'), {
      ariaLabel: `Value of ${name || 'the header'}`,
    });
    const remove = Object.assign(element('button', 'Remove'), { type: 'button' });
    const row = element('div.row', nameField, valueField, remove);
    const readers = [hold(nameField, name), hold(valueField, value)];
    remove.addEventListener('click', () => {
      this.rows.delete(readers);
      row.remove();
      byId('add-header').focus();
    });
    this.rows.add(readers);
    byId('headers').append(row);
    return nameField;
  }

  request() {
    const headers = [...this.rows].map(([name, value]) => [name().trim(), value()]);
    return {
      route: byId('target').value,
      message: this.replayed,
      body: this.readBody(),
      headers: headers.filter(([name]) => name !== ''),
    };
  }
}

/** Fills a field, and gives its reader. Browsers change line ends, which formats such as HL7 depend on. */
function hold(field, text) {
  field.value = text;
  const initial = field.value;
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  return () => (field.value === initial ? text : field.value.replaceAll('\n', lineEnd));
}
