import { byId, counted, duration, element, redraw, sourceLines } from './dom.js';

export function showRoutes(routes, onSwitch) {
  const list = byId('routes');
  const focused = [...list.querySelectorAll('button')].indexOf(document.activeElement);
  redraw(list, routes, () =>
    routes.map(({ id, from, stopped }) => {
      const verb = stopped ? 'Start' : 'Stop';
      const button = Object.assign(element('button', verb), { ariaLabel: `${verb} ${id}` });
      button.addEventListener('click', () => onSwitch(id, stopped));
      const title = element(
        'div.row',
        element('strong.clipped', id),
        stopped && element('span.status.stopped', 'stopped'),
      );
      const about = element('div.grow.clipped', title, element('div.code.soft.clipped', from));
      return Object.assign(element('li.row', about, button), { title: from });
    }),
  );
  list.querySelectorAll('button')[focused]?.focus({ preventScroll: true });
}

export function drawMessage({ id, route, status, began, time, preview }) {
  const clock = new Date(began).toLocaleTimeString([], { hourCycle: 'h23' });
  return element(
    'li',
    element(
      'div.row',
      element('span.soft', String(id)),
      element('strong.clipped.grow', route),
      element(`span.status.${status}`, status),
    ),
    element(
      'div.row.code.soft',
      element('span', clock),
      element('span.clipped.grow', preview),
      element('span', duration(time)),
    ),
  );
}

export function showDiagnostics({ diagnostics, routes }) {
  const section = byId('diagnostics');
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const outcome = routes.length > 0 ? 'The previous routes go on.' : 'No routes are running.';
  const title =
    errors.length > 0
      ? `The files have ${counted(errors.length, 'error')}. ${outcome}`
      : counted(diagnostics.length, 'warning');
  section.hidden = diagnostics.length === 0;
  section.classList.toggle('broken', errors.length > 0);
  redraw(section, [title, diagnostics], () => {
    const entries = diagnostics.flatMap(
      ({ file, line, column, severity, code, message, source }) => [
        element(
          'p',
          element('strong.code', `${file}:${line}:${column} ${severity} ${code}`),
          ` ${message}`,
        ),
        sourceLines(source),
      ],
    );
    const details = element('details', element('summary', element('h2', title)), entries);
    return [Object.assign(details, { open: errors.length > 0 })];
  });
}
