import { startRoutes } from '../support/routes.js';

export const IO = 'java.io.IOException';
export const STATE = 'java.lang.IllegalStateException';
export const YES = { constant: 'true' };
export const NO_HANDLER = { errorHandler: { noErrorHandler: {} } };

export const fail = (exceptionType = IO, message = 'down') => ({
  throwException: { exceptionType, message },
});
export const body = (simple) => ({ setBody: { simple } });
export const when = (simple, ...steps) => ({ filter: { simple, steps } });

/** Adds to the list that `seen()` gives. */
export const note = (text) => ({
  setVariable: { name: 'global:seen', simple: `\${variable.global:seen}${text}|` },
});

export const route = (name, steps, options = {}) => ({
  route: { id: name, ...options, from: { uri: `direct:${name}`, steps } },
});

export const deadLetter = (options = {}) => ({
  errorHandler: { deadLetterChannel: { deadLetterUri: 'direct:dead', ...options } },
});

export const retries = (maximumRedeliveries, more = {}) => ({
  redeliveryPolicy: { maximumRedeliveries, redeliveryDelay: 1, ...more },
});

export const yaml = (elements) => JSON.stringify(elements, null, 1);

/** Starts a list of elements, or {fileName: list or text}. */
export async function start(given, options) {
  const files = Object.entries(Array.isArray(given) ? { 'route.yaml': given } : given);
  const texts = files.map(([name, content]) => [
    name,
    typeof content === 'string' ? content : yaml(content),
  ]);
  const running = await startRoutes(Object.fromEntries(texts), options);
  const seen = () =>
    (running.application.globalVariables.get('seen') ?? '').split('|').slice(0, -1);
  return { ...running, seen };
}
