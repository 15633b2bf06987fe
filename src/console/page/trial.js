import { api } from './api.js';
import { byId, element, redraw } from './dom.js';

export function showLanguages(languages) {
  redraw(byId('language'), languages, () =>
    languages.map((name) => new Option(name, name, false, name === 'simple')),
  );
}

/** Tries the expression on the message as the inspector shows it, or on an empty one. */
export function setUpTrial(inspector) {
  byId('trial').addEventListener('submit', async (event) => {
    event.preventDefault();
    const { message, row } = inspector;
    const { type, text, partial, error } = await api('evaluate', {
      language: byId('language').value,
      expression: byId('expression').value,
      predicate: byId('predicate').checked,
      message: message?.id,
      visit: row?.index,
      moment: row?.moment,
    }).catch((failure) => ({ error: failure.message }));
    const subject = row ? `on message ${message.id} at ${row.name}` : 'on an empty message';
    byId('outcome').replaceChildren(
      error === undefined
        ? element('pre', element('span.soft', `${type}, ${subject}\n`), text, partial && '…')
        : element('pre.failure', error),
    );
  });
}
