import { describe, expect, it } from 'vitest';
import { from, setBody, startWatched, to } from '../support/steps.js';

const control = (action, id = 'worker') => `controlbus:route?routeId=${id}&action=${action}`;
const worker = (options, ...steps) => ({
  route: { id: 'worker', ...options, ...from('seda:jobs', ...steps) },
});
const dataSet = (name, type, properties) => ({
  beans: [{ name, type: `org.apache.camel.component.dataset.${type}DataSet`, properties }],
});

describe('controlbus', () => {
  it('starts, suspends and stops a route, whose queue waits meanwhile', async () => {
    const { ask, deliver, seen } = await startWatched([
      worker({ autoStartup: false }, to('watch:job')),
    ]);
    await deliver('seda:jobs', 'early');
    expect([await ask(control('status')), seen]).toEqual(['Stopped', []]);
    const statuses = [];
    for (const action of ['start', 'suspend', 'resume', 'stop', 'restart&restartDelay=1']) {
      await ask(control(action));
      statuses.push(await ask(control('status')));
    }
    expect(statuses).toEqual(['Started', 'Suspended', 'Started', 'Stopped', 'Started']);
    expect(seen).toEqual(['job early', 'acknowledged early']);
  });

  it('lets a route stop itself', async () => {
    const { ask } = await startWatched([worker({}, to(control('stop', 'current')))]);
    await ask('seda:jobs');
    await expect.poll(() => ask(control('status'))).toBe('Stopped');
  });

  it('warns of a route that does not exist', async () => {
    const { ask, logs } = await startWatched([worker({})]);
    await ask(control('stop', 'workr'));
    expect(JSON.stringify(logs)).toContain('no route has this id');
  });
});

describe('language', () => {
  it.each([
    ['language:simple:Dear ${body}', 'Dear Ada'],
    ['language:simple:%24%7Bbody%7D+%21', 'Ada !'],
    ['language:simple:resource:file:letter.txt', 'To Ada'],
    ['language:constant:classpath:letter.txt?binary=true', 'To ${body}'],
    ['language:simple?script=x&transform=false', 'Ada'],
  ])('evaluates %s', async (uri, reply) => {
    const { ask } = await startWatched([from('direct:in', to(uri))], {
      files: { 'letter.txt': 'To ${body}' },
    });
    expect(await ask('direct:in', 'Ada')).toBe(reply);
  });

  it('runs no script that a message names', async () => {
    const { ask } = await startWatched([from('direct:in', { toD: '${body}' })]);
    await expect(ask('direct:in', 'language:constant:x')).rejects.toThrow('A script cannot stand');
  });
});

describe('mock, browse and ref', () => {
  it('leave the message as it is', async () => {
    const { ask, seen, logs } = await startWatched([
      from('direct:in', to('mock:result?log=true'), to('browse:all'), to('browse:unread')),
      from('browse:all', to('watch:browsed'), setBody('changed')),
      from('browse:all', to('watch:too')),
    ]);
    expect([await ask('direct:in', 'm'), seen]).toEqual(['m', ['browsed m', 'too m']]);
    expect(JSON.stringify(logs)).toContain('mock:result has received 1');
  });

  it('finds an endpoint in a bean or a property', async () => {
    const { ask, seen } = await startWatched(
      [
        { beans: [{ name: 'out', type: 'java.lang.String', constructors: { 0: 'watch:out' } }] },
        from('ref:in', to('ref:out')),
      ],
      { properties: { in: 'direct:in' } },
    );
    await ask('direct:in', 'm');
    expect(seen).toEqual(['out m']);
  });
});

describe('dataset', () => {
  it.each([
    ['Simple', { size: 2, defaultBody: 'x' }, ['n 0x', 'n 1x']],
    ['List', { size: 3, defaultBodies: ['a', 'b'] }, ['n 0a', 'n 1b', 'n 2a']],
    ['File', { sourceFile: 'set.txt', delimiter: '\\n' }, ['n 0é', 'n 1b']],
  ])('sends a %sDataSet', async (type, properties, messages) => {
    const { seen } = await startWatched(
      [
        dataSet('set', type, properties),
        from(
          'dataset:set?initialDelay=0',
          setBody('${header.CamelDataSetIndex}${body}'),
          to('watch:n'),
        ),
      ],
      { files: { 'set.txt': '\uFEFFé\r\nb\r\n' } },
    );
    await expect.poll(() => seen).toEqual(messages);
  });

  it('warns of a message that is not the expected one', async () => {
    const { ask, logs } = await startWatched([
      dataSet('set', 'List', { defaultBodies: ['a', 'b'] }),
      from('direct:in', to('dataset:set')),
    ]);
    for (const body of 'ax') await ask('direct:in', body);
    expect(JSON.stringify(logs).match(/Message \d does not match/g)).toEqual([
      'Message 1 does not match',
    ]);
  });
});
