import { describe, expect, it } from 'vitest';
import { validateRoutes } from '../../support/routes.js';
import { from, setBody, startWatched, to } from '../../support/steps.js';

const classes = {
  Longest: `
    async aggregate(best, next) { return best && best.body.length >= next.body.length ? best : next; }
    onCompletion(result) { result.body += '!'; }`,
  Sum: 'add(total: number, next: number) { return total + next; }',
  Joiner: `
    join(text, headers, next, nextHeaders) { return (text ?? '>') + (next ?? 'none') + (nextHeaders?.mark ?? ''); }
    other() {}`,
  Marker: "process(exchange) { exchange.headers.mark = '*'; }",
  Last: 'choose(exchange, count) { return count - 1; }',
};
const files = Object.fromEntries(
  Object.entries(classes).map(([name, body]) => [`${name}.ts`, `export class ${name} { ${body} }`]),
);
const beans = { beans: Object.keys(classes).map((type) => ({ name: type.toLowerCase(), type })) };
const split = (options) => ({ split: { simple: '${body}', ...options } });
const joining = { aggregationStrategy: 'joiner', aggregationStrategyMethodName: 'join' };
const withNulls = { ...joining, aggregationStrategyMethodAllowNull: true };

describe("the user's beans", () => {
  it.each([
    [split({ aggregationStrategy: 'longest' }), '22!'],
    [split({ aggregationStrategy: 'sum', parallelProcessing: true }), '26'],
    [split({ ...joining, onPrepare: 'marker' }), '122*3*'],
    [split(withNulls), '>1223'],
    [{ pollEnrich: { constant: 'seda:empty', timeout: 0, ...withNulls } }, '1,22,3none'],
    [
      { loadBalance: { customLoadBalancer: 'last', steps: [to('mock:a'), setBody('last')] } },
      'last',
    ],
  ])('steer %j', async (step, reply) => {
    const { ask } = await startWatched([beans, from('direct:in', step)], { files });
    expect(await ask('direct:in', '1,22,3')).toBe(reply);
  });

  it('are checked for the method at load', async () => {
    const route = from('direct:in', split({ ...joining, aggregationStrategyMethodName: 'jion' }));
    const found = await validateRoutes({ ...files, 'route.yaml': JSON.stringify([beans, route]) });
    expect(found).toMatchObject([{ message: expect.stringContaining('Did you mean "join"') }]);
  });
});
