import { startSteps, validateRoutes } from '../support/routes.js';

export const SEEDED = { seed: 7, numRuns: 300 };

/** Reads these parameters and writes a template. `ask` gives the body, or "name:rule" for each violation. */
export async function mapping(params, write, options) {
  const writeParams = typeof write === 'string' ? { template: write } : write;
  const running = await startSteps([{ readParams: params }, { writeParams }], options);
  async function ask(body, headers) {
    const given = typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const exchange = await running.send(given, headers);
    if (!exchange.exception) return exchange.body;
    if (!exchange.exception.violations) throw exchange.exception;
    return exchange.exception.violations.map(({ parameter, rule }) => `${parameter}:${rule}`);
  }
  return { ...running, ask };
}

/** What `validate` says about these steps, each with the text from its position on. */
export async function faultsOf(steps) {
  const text = `- from:\n    uri: direct:a\n    steps:\n${steps.replace(/^/gm, '      ')}`;
  const lines = text.split('\n');
  return (await validateRoutes(text)).map(({ severity, message, line, column }) => ({
    severity,
    message,
    at: lines[line - 1].slice(column - 1),
  }));
}
