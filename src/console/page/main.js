import { api } from './api.js';
import { Canvas } from './canvas.js';
import { Composer } from './composer.js';
import { byId, showText } from './dom.js';
import { Inspector } from './inspector.js';
import { Listbox } from './listbox.js';
import { drawMessage, showDiagnostics, showRoutes } from './overview.js';
import { setUpTrial, showLanguages } from './trial.js';

const POLL_MS = 700;

let state;
let listed = [];

const canvas = new Canvas((box) => inspector.pickBox(box));
const inspector = new Inspector(canvas);
const messages = new Listbox(byId('messages'), (id) => noticing(inspector.open(id)));
const composer = new Composer(async (id) => {
  await refresh();
  await messages.pick(id);
  byId('visits').focus();
});

async function noticing(work) {
  showText(byId('notice'), '');
  await work.catch((error) => showText(byId('notice'), error.message));
}

async function switchRoute(route, running) {
  await noticing(api('route', { route, running }));
  await refresh();
}

function showMessages() {
  const isFailure = ({ status }) => status === 'failed' || status === 'recovered';
  const shown = byId('only-failures').checked ? listed.filter(isFailure) : listed;
  messages.show(shown, ({ id }) => id, drawMessage);
  byId('no-messages').hidden = shown.length > 0;
}

async function update() {
  const previous = state;
  state = await api('state');
  // After a restart, the numbers of messages mean others.
  if (previous && previous.run !== state.run) return location.reload();
  byId('name').textContent = state.name;
  byId('compose').disabled = state.routes.length === 0;
  showDiagnostics(state);
  showRoutes(state.routes, switchRoute);
  showLanguages(state.languages);
  if (!byId('pause').checked) listed = state.messages;
  showMessages();
  await canvas.show(state);
  const { message, wanted } = inspector;
  const latest = state.messages.find(({ id }) => id === wanted);
  const hasMoved = latest ? latest.revision !== message?.revision : message?.status === 'running';
  if (message && (hasMoved || previous.version !== state.version))
    await inspector.open(latest?.id ?? message.id);
  else inspector.showRow(false);
}

async function refresh() {
  const isLive = await update().then(
    () => true,
    () => false,
  );
  const badge = byId('connection');
  const text = isLive ? 'live' : 'not connected';
  if (badge.textContent !== text) badge.textContent = text;
  badge.classList.toggle('failed', !isLive);
}

const SHORTCUTS = {
  j: () => inspector.list.move(1),
  k: () => inspector.list.move(-1),
  n: () => messages.move(1),
  p: () => messages.move(-1),
  e: () => byId('expression').focus(),
  r: () => byId('replay').click(),
  s: () => byId('compose').click(),
};

document.addEventListener('keydown', (event) => {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  if (key === 'Escape' && target.id === 'expression') target.blur();
  const isTyping = target.closest('input:not([type=checkbox]), textarea, select, dialog[open]');
  if (isTyping || ctrlKey || metaKey || altKey || !Object.hasOwn(SHORTCUTS, key)) return;
  event.preventDefault();
  SHORTCUTS[key]();
});
byId('compose').addEventListener('click', () => composer.open(state?.routes ?? []));
byId('replay').addEventListener('click', () => composer.open(state.routes, inspector.message));
byId('only-failures').addEventListener('change', showMessages);
setUpTrial(inspector);

async function poll() {
  if (!document.hidden) await refresh();
  setTimeout(poll, POLL_MS);
}

await poll();
