import { printValue } from '../../../src/core/java/print.js';
import { startSteps, validateRoutes } from '../../support/routes.js';

export const HEADERS = () => ({
  n: 5,
  digits: '7',
  price: 2.5,
  word: 'abc',
  empty: '',
  no: false,
  numbers: [3, 1, 2],
  person: { name: 'Ada', tags: ['vip', 'early'], phone: null },
  'app.user': 'root',
  at: 1709210096007,
});

/** The value of a template, as Java prints it. */
export async function printed(simple, body = 'Hello World', headers = HEADERS(), options = {}) {
  const { send } = await startSteps([{ setBody: { simple } }], options);
  const exchange = await send(body, headers);
  if (exchange.exception) throw exchange.exception;
  return printValue(exchange.body);
}

export async function holds(expression, body, headers) {
  return (await printed({ expression, resultType: 'Boolean' }, body, headers)) === 'true';
}

/** The first fault of an expression, with the text from where it points. */
export async function faultOf(expression, step = 'setBody', options = {}) {
  const line = `      - ${step}: {simple: "${expression}"}`;
  const route = `- from:\n    uri: direct:a\n    steps:\n${line}\n`;
  const [fault] = await validateRoutes(route, options);
  return fault && { ...fault, from: line.slice(fault.column - 1, -2) };
}
