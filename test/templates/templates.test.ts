import { describe, expect, it } from 'vitest';
import { body, deadLetter, fail, note, retries, route, start, yaml } from '../errors/support.js';
import { temporaryFolder, validateRoutes, writeFiles } from '../support/routes.js';

const kamelet = (name, from, definition = {}) =>
  yaml({
    apiVersion: 'camel.apache.org/v1',
    kind: 'Kamelet',
    metadata: { name },
    spec: { definition, template: { from } },
  });
const action = (name, steps, definition) =>
  kamelet(name, { uri: 'kamelet:source', steps }, definition);
const WRAP = action('wrap', [body('{{left}}${body}{{right}}')], {
  required: ['left'],
  properties: { left: { type: 'string' }, right: { type: 'string', default: '.' } },
});
const SINK = { to: 'kamelet:sink' };

describe('routeTemplate', () => {
  const parameters = [{ name: 'name' }, { name: 'greeting', defaultValue: 'Hello from {{name}}' }];
  const greeter = {
    routeTemplate: {
      id: 'greeter',
      parameters,
      from: { uri: 'direct:{{name}}', steps: [body('{{greeting}} ${routeId}')] },
    },
  };
  const use = (values, more) => ({
    templatedRoute: {
      routeTemplateRef: 'greeter',
      parameters: Object.entries(values).map(([name, value]) => ({ name, value })),
      ...more,
    },
  });

  it('is filled in for each use', async () => {
    const { ask } = await start([
      use({ name: 'en' }, { routeId: 'one' }),
      use({ name: 'fr', greeting: 'Salut' }, { routeId: 'two' }),
      greeter,
    ]);
    expect([await ask('direct:en'), await ask('direct:fr')]).toEqual([
      'Hello from en one',
      'Salut two',
    ]);
  });

  it.each([
    [use({}), 'missing-option'],
    [use({ name: 'en', greting: 'Hi' }), 'suspicious'],
    [use({}, { routeTemplateRef: 'greter' }), 'unresolved'],
    [greeter, 'duplicate'],
  ])('reports %j', async (element, code) => {
    expect(await validateRoutes(yaml([greeter, element]))).toMatchObject([{ code }]);
  });

  it('is checked as far as possible when unused', async () => {
    const steps = [
      { delay: { constant: '{{pause}}' } },
      { to: 'log:{{name}}?level={{level}}' },
      SINK,
      { setBdy: {} },
    ];
    const files = {
      'lone.kamelet.yaml': kamelet('lone', { uri: 'timer:t?period={{period}}', steps }),
    };
    expect(await validateRoutes(files)).toMatchObject([
      { code: 'unknown-step', file: 'lone.kamelet.yaml' },
    ]);
  });
});

describe('a local Kamelet', () => {
  it('takes parameters from the URI, then properties, then defaults', async () => {
    const properties = { 'camel.kamelet.wrap.left': '<', 'camel.kamelet.wrap.loud.right': '!' };
    const steps = ['kamelet:wrap?left=(', 'kamelet:wrap', 'kamelet:wrap/loud'].map((to) => ({
      to,
    }));
    const { ask } = await start(
      { 'route.yaml': [route('a', steps)], 'wrap.kamelet.yaml': WRAP },
      { properties },
    );
    expect(await ask('direct:a', 'm')).toBe('<<(m..!');
  });

  it('is found in the Kamelet folder, where it replaces a built-in one, and is read again on a reload', async () => {
    const routes = yaml([route('a', [{ to: 'kamelet:log-sink' }])]);
    const { folder, ask, reload } = await start([route('a', [])], {
      properties: { 'camelts.kameletDir': 'mine' },
    });
    for (const text of ['first', 'second']) {
      writeFiles(folder, { 'mine/log-sink.kamelet.yaml': action('log-sink', [body(text)]) });
      await reload(routes);
      expect(await ask('direct:a')).toBe(text);
    }
  });

  it('is a source, also within another', async () => {
    const { ask } = await start({
      'route.yaml': [{ from: { uri: 'kamelet:outer', steps: [body('${body} route')] } }],
      'outer.kamelet.yaml': kamelet('outer', {
        uri: 'kamelet:inner',
        steps: [body('${body} outer'), SINK],
      }),
      'inner.kamelet.yaml': kamelet('inner', {
        uri: 'direct:in',
        steps: [body('${body} inner'), SINK],
      }),
    });
    expect(await ask('direct:in', 'm')).toBe('m inner outer route');
  });

  it("is retried by the caller's handler at the step that failed", async () => {
    const { ask, seen } = await start({
      'route.yaml': [
        route('a', [{ to: 'kamelet:shaky' }], deadLetter(retries(1))),
        route('whole', [{ to: 'kamelet:shaky?noErrorHandler=true' }], deadLetter(retries(1))),
        route('dead', [note('dead')]),
      ],
      'shaky.kamelet.yaml': action('shaky', [note('begin'), fail()]),
    });
    await ask('direct:a');
    await ask('direct:whole');
    expect(seen()).toEqual(['begin', 'dead', 'begin', 'begin', 'dead']);
  });

  it('hands each of its messages to the steps of a kamelet step', async () => {
    const { ask, seen } = await start({
      'route.yaml': [route('a', [{ kamelet: { name: 'parts', steps: [note('${body}')] } }])],
      'parts.kamelet.yaml': action('parts', [
        { split: { tokenize: { token: ',' }, steps: [SINK] } },
      ]),
    });
    await ask('direct:a', 'x,y');
    expect(seen()).toEqual(['x', 'y']);
  });

  it('takes only plain text from a message', async () => {
    const { ask } = await start({
      'route.yaml': [route('a', [{ toD: 'kamelet:wrap?left=${header.left}' }])],
      'wrap.kamelet.yaml': WRAP,
    });
    expect(await ask('direct:a', 'm', { left: 'Re-' })).toBe('Re-m.');
    for (const left of ['${routeId}', '{{port}}'])
      await expect(ask('direct:a', 'm', { left })).rejects.toThrow('may hold only');
  });

  it('masks a password', async () => {
    const properties = { pin: { type: 'string', format: 'password' } };
    const { ask, logs } = await start({
      'route.yaml': [route('a', [{ to: 'kamelet:tell?pin=open-sesame' }])],
      'tell.kamelet.yaml': action('tell', [{ log: 'Using {{pin}}' }], { properties }),
    });
    await ask('direct:a');
    expect(logs.at(-1).msg).toMatch(/^Using (?!open-sesame)/);
  });

  it.each([
    ['kamelet:wrp', 'unresolved', 'Kamelet "wrp"'],
    ['kamelet:wrap', 'unresolved', 'left'],
    ['kamelet:loop', 'invalid-value', 'loop > loop'],
    ['kamelet:timer-source?message=a', 'invalid-uri', 'is a source'],
    ['kamelet:sink', 'invalid-uri', 'only within'],
  ])('refuses %s', async (to, code, words) => {
    const routes = { 'route.yaml': yaml([route('a', [{ to }])]), 'wrap.kamelet.yaml': WRAP };
    const beside = {
      'kamelets/loop.kamelet.yaml': action('loop', [{ to: 'kamelet:loop' }]),
    };
    const folder = temporaryFolder(beside);
    expect(await validateRoutes(routes, { folder })).toMatchObject([
      { code, message: expect.stringContaining(words) },
    ]);
  });
});

describe('Kubernetes resources', () => {
  const resource = (kind, spec) =>
    yaml({ apiVersion: 'camel.apache.org/v1', kind, metadata: { name: 'mine' }, spec });
  const ref = (name, properties) => ({ ref: { kind: 'Kamelet', name }, properties });

  it.each(['Pipe', 'KameletBinding'])('runs a %s, with its error handler', async (kind) => {
    const { ask, seen } = await start({
      'route-pipe.yaml': resource(kind, {
        source: { uri: 'direct:in' },
        steps: [ref('wrap', { left: '<' }), { uri: 'direct:check' }],
        sink: ref('set-body-action', { value: '${body} in ${routeId}' }),
        errorHandler: {
          sink: {
            endpoint: ref('wrap', { left: 'dead ' }),
            parameters: retries(1).redeliveryPolicy,
          },
        },
      }),
      'route.yaml': [
        route('check', [note('check'), { validate: { simple: "${body} != '<bad.'" } }], {
          errorHandler: { noErrorHandler: {} },
        }),
      ],
      'wrap.kamelet.yaml': WRAP,
    });
    expect([await ask('direct:in', 'm'), await ask('direct:in', 'bad')]).toEqual([
      '<m. in mine',
      'dead <bad..',
    ]);
    expect(seen()).toHaveLength(3);
  });

  it("runs an Integration, whose properties give way to the application's", async () => {
    const traits = { camel: { properties: ['one = trait', 'two=trait'] } };
    const files = {
      'route.yaml': resource('Integration', {
        traits,
        flows: [route('a', [body('{{one}} {{two}}')])],
      }),
    };
    const { ask } = await start(files, { properties: { two: 'file' } });
    expect(await ask('direct:a')).toBe('trait file');
  });

  it.each([
    ['Pipe', {}, 'missing-option'],
    ['Pipe', { source: { ref: { kind: 'Broker', name: 'default' } } }, 'unsupported'],
    ['Kamlet', {}, 'unknown-element'],
  ])('refuses a %s with %j', async (kind, spec, code) => {
    expect(await validateRoutes(resource(kind, spec))).toMatchObject([{ code }]);
  });
});
