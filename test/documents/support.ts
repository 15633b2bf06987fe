import { startRoutes, validateRoutes } from '../support/routes.js';

const routesOf = (lists) =>
  JSON.stringify(
    lists.map((steps, index) => ({ from: { uri: `direct:${index}`, steps } })),
    null,
    1,
  );

/** Starts a route for each list of steps. `ask(index, body, headers)` gives its reply as text. */
export async function startEach(lists, files = {}, options = {}) {
  const running = await startRoutes({ 'route.yaml': routesOf(lists), ...files }, options);
  return {
    ...running,
    again: (changed) => running.reload({ 'route.yaml': routesOf(lists), ...changed }),
    ask: (index, body, headers) => running.ask(`direct:${index}`, body, headers),
    send: (index, body, headers) => running.send(`direct:${index}`, body, headers),
  };
}

/** What each expression gives for one message: its text, or the failure. */
export async function answers(language, expressions, body, headers = {}) {
  const { ask } = await startEach(expressions.map((each) => [{ setBody: { [language]: each } }]));
  const replies = [];
  for (const index of expressions.keys())
    replies.push(
      await ask(index, body, headers).catch((error) => `${error.name}: ${error.message}`),
    );
  return replies;
}

/** For a table of [expression, expected]: the same table, with what was given. */
export async function tableOf(language, table, body, headers) {
  const given = await answers(
    language,
    table.map(([expression]) => expression),
    body,
    headers,
  );
  return table.map(([expression], index) => [expression, given[index]]);
}

export const faultsOf = (steps, files = {}) =>
  validateRoutes({ 'route.yaml': routesOf([steps]), ...files });

export const when = (predicate) => [
  {
    choice: {
      when: [{ ...predicate, steps: [{ setBody: { constant: 'yes' } }] }],
      otherwise: { steps: [{ setBody: { constant: 'no' } }] },
    },
  },
];
