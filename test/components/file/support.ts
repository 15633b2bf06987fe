import path from 'node:path';
import { readFolder, startRoutes } from '../../support/routes.js';

export const FAST = 'initialDelay=0&delay=10';

export const FAIL_IF_BAD = {
  filter: {
    simple: "${body} contains 'bad'",
    steps: [{ throwException: { exceptionType: 'java.io.IOException', message: 'bad file' } }],
  },
};

export const route = (uri, ...steps) => ({ from: { uri, steps } });

/** Starts routes given as objects. Adds `files(subfolder)` and `messages(level)`. */
export async function start(routes, files = {}, options = {}) {
  const running = await startRoutes({ ...files, 'route.yaml': JSON.stringify(routes) }, options);
  return {
    ...running,
    at: (name) => path.join(running.folder, name),
    files: (name) => readFolder(path.join(running.folder, name)),
    messages: (level) => running.logs.filter((one) => one.level === level).map(({ msg }) => msg),
  };
}

/** Appends a template's text to out/seen, once a message. */
export const note = (simple) => [
  { setBody: { simple: `${simple};` } },
  { to: 'file:out?fileName=seen&fileExist=Append' },
];

/** A step that holds its message until `open` is called: {step, options, open, arrivals}. */
export async function gate() {
  const z = await import('zod');
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  const arrivals = [];
  const component = {
    name: 'gate',
    summary: '',
    path: 'name',
    options: z.object({ name: z.string() }),
    producer: () => (exchange) => {
      arrivals.push(exchange);
      return opened;
    },
  };
  const plugins = [{ components: { gate: () => component } }];
  return { step: { to: 'gate:x' }, options: { plugins }, open, arrivals };
}
