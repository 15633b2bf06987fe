import { describe, expect, test } from 'vitest';
import { startSteps } from '../../support/routes.js';

const sent = async (steps, body, headers) => (await startSteps(steps)).send(body, headers);

describe('setting and removing', () => {
  test('several values are set in order, and read by their languages', async () => {
    const { body } = await sent(`
- setHeaders:
    headers:
      - {name: a, constant: one}
      - {name: b, header: A}
- setProperty: {name: c, simple: "\${header.b}!"}
- setVariables:
    variables:
      - {name: "global:d", exchangeProperty: c}
      - {name: e, variable: "global:d"}
- setBody: {language: {language: simple, expression: "\${variable.e}"}}`);
    expect(body).toBe('one!');
  });

  test('a name may be computed', async () => {
    const steps = [{ setHeader: { name: 'seen-${body}', constant: 'yes' } }];
    expect((await sent(steps, 'x')).headers.get('seen-x')).toBe('yes');
  });

  test('single values are removed', async () => {
    const steps = `
- setProperty: {name: p, constant: x}
- setVariable: {name: v, constant: x}
- removeHeader: H
- removeProperty: p
- removeVariable: v
- setBody: {simple: "<\${header.h}\${exchangeProperty.p}\${variable.v}>"}`;
    expect((await sent(steps, null, { h: 1 })).body).toBe('<>');
  });

  test.each([
    ['*', []],
    ['x-*', ['ab', 'b']],
    ['A.|b', ['X-One']],
    [{ pattern: '*', excludePattern: 'x-one' }, ['X-One']],
  ])('removeHeaders %j', async (removeHeaders, kept) => {
    const { headers } = await sent([{ removeHeaders }], null, { ab: 1, b: 2, 'X-One': 3 });
    expect(headers.keys()).toEqual(kept);
  });

  test('removeProperties takes a pattern', async () => {
    const steps = [{ setProperty: { name: 'tmp1', constant: 'x' } }, { removeProperties: 'tmp*' }];
    expect((await sent(steps)).properties.has('tmp1')).toBe(false);
  });
});

describe('converting', () => {
  test('a character set applies in both directions', async () => {
    const charset = 'ISO-8859-1';
    const latin = Buffer.from([0xe9]);
    expect((await sent([{ convertBodyTo: { type: 'String', charset } }], latin)).body).toBe('é');
    expect((await sent([{ convertBodyTo: { type: 'byte[]', charset } }], 'é')).body).toEqual(latin);
  });

  test('a conversion that does not exist fails only if mandatory', async () => {
    const { exception } = await sent([{ convertBodyTo: 'java.util.Map' }], 'x');
    expect(exception.name).toBe('org.apache.camel.InvalidPayloadException');
    expect((await sent([{ convertBodyTo: { type: 'Map', mandatory: false } }], 'x')).body).toBe(
      null,
    );
  });

  test('a header is converted under another name', async () => {
    const steps = [{ convertHeaderTo: { name: 'n', toName: 'm', type: 'Integer' } }];
    expect([...(await sent(steps, null, { n: '07' })).headers]).toEqual([
      ['n', '07'],
      ['m', 7],
    ]);
  });

  test('an absent variable fails', async () => {
    const { exception } = await sent([{ convertVariableTo: { name: 'n', type: 'Long' } }]);
    expect(exception.name).toBe('org.apache.camel.NoSuchVariableException');
  });

  test.each([
    [{ type: 'com.acme.Order' }, 'needs-java'],
    [{ type: 'String', charset: 'UTF-9' }, 'not a character set'],
  ])('%j is refused at load', async (convertBodyTo, message) => {
    await expect(startSteps([{ convertBodyTo }])).rejects.toThrow(message);
  });
});

describe('formats', () => {
  test('variables carry the input and the result past the body', async () => {
    const steps = [
      { unmarshal: { json: {}, variableReceive: 'order' } },
      { marshal: { json: {}, variableSend: 'order', variableReceive: 'text' } },
      { setBody: { simple: '${body} ${variables}' } },
    ];
    expect((await sent(steps, '[ 1 ]')).body).toBe('[ 1 ] {order=[1], text=[1]}');
  });

  test('a null body passes only where that is allowed', async () => {
    expect((await sent([{ unmarshal: { json: {} } }])).exception.message).toContain(
      'allowNullBody',
    );
    expect((await sent([{ unmarshal: { json: {}, allowNullBody: true } }])).exception).toBe(
      undefined,
    );
  });
});

test('sort orders a copy of the list', async () => {
  const list = [10, 9, 100];
  expect((await sent([{ sort: { simple: '${body}' } }], list)).body).toEqual([9, 10, 100]);
  expect(list).toEqual([10, 9, 100]);
});

test('validate names the condition that failed', async () => {
  const { ask } = await startSteps([{ validate: { simple: '${body} >= 18' } }]);
  expect(await ask('18')).toBe('18');
  await expect(ask('9')).rejects.toThrow('Validation failed for Predicate[${body} >= 18]');
});

test('setExchangePattern changes the pattern', async () => {
  expect((await sent([{ setExchangePattern: 'InOnly' }])).pattern).toBe('InOnly');
});
