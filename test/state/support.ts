import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Exchange } from '../../src/core/exchange.js';
import { storeAt } from '../../src/state/index.js';
import { startRoutes, temporaryFolder } from '../support/routes.js';

export const sqliteLocation = () => `sqlite:${path.join(temporaryFolder(), 'state.db')}`;

/** A started store, as one process has it. `settings` are by key. */
export async function openStore(location, settings = {}) {
  const logs = [];
  const store = await storeAt(location, {
    application: { folder: '/' },
    log: { write: (_, message) => logs.push(message), addSecret() {} },
    setting: ({ key, schema }) => schema.parse(settings[key]),
    package: (name) => import(name),
    shared: (_, create) => create(),
    local: (_, create) => create(),
  });
  await store.start?.();
  onTestFinished(() => store.stop?.());
  return Object.assign(store, { logs });
}

export const exchangeOf = (body) => Object.assign(new Exchange(), { body });
export const part = (body, more) => ({ exchange: exchangeOf(body), merged: false, ...more });
export const bodiesOf = (parts) => parts.map(({ exchange }) => exchange.body);

const STRATEGIES = 'org.apache.camel.processor.aggregate';
const BEANS = [
  { name: 'plus', type: `${STRATEGIES}.StringAggregationStrategy`, properties: { delimiter: '+' } },
  { name: 'list', type: `${STRATEGIES}.GroupedBodyAggregationStrategy` },
];

/** A step whose text comes back from `got`. */
export const note = (text = '${body}') => ({ log: `note ${text}` });
export const notesIn = (records) =>
  records.flatMap(({ msg }) => (msg.startsWith('note ') ? [msg.slice(5)] : []));

export const failWhen = (simple) => ({
  filter: {
    simple,
    steps: [{ throwException: { exceptionType: 'java.io.IOException', message: 'refused' } }],
  },
});

export const aggregate = (options, ...steps) => ({
  aggregate: {
    correlationExpression: { simple: '${body.substring(0, 1)}' },
    aggregationStrategy: 'plus',
    completionTimeoutCheckerInterval: 20,
    ...options,
    steps: steps.length ? steps : [note('${body} ${exchangeProperty.CamelAggregatedCompletedBy}')],
  },
});

/** Route text: `steps` from `direct:in`, with `beans` and `more` beside them. */
export const routesOf = (steps, { beans = [], more = [], from = 'direct:in' } = {}) =>
  JSON.stringify([{ beans: [...BEANS, ...beans] }, { from: { uri: from, steps } }, ...more]);

export async function start(steps, { state = 'memory', files, ...options } = {}) {
  const properties = { 'camelts.state': state, ...options.properties };
  const routes = { 'route.yaml': routesOf(steps, options), ...files };
  const running = await startRoutes(routes, { ...options, properties });
  return {
    ...running,
    got: () => notesIn(running.logs),
    said: (pattern) => running.logs.filter(({ msg }) => pattern.test(msg)),
    stop: (timeout) => running.application.stop(timeout),
    async feed(...bodies) {
      for (const body of bodies) await running.ask('direct:in', body);
    },
  };
}
