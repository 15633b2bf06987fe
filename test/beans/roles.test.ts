import { describe, expect, it } from 'vitest';
import { readFolder, startRoutes, startSteps, validateRoutes } from '../support/routes.js';

describe('a module in other roles', () => {
  it('is a data format', async () => {
    const files = {
      'Pipes.ts': `export class Pipes {
        marshal(fields: string[]) { return fields.reverse().join('|'); }
        unmarshal(text: string) { return text.split('|'); } }`,
    };
    const steps = [
      { unmarshal: { custom: 'pipes' } },
      { marshal: { custom: '#class:com.acme.Pipes' } },
    ];
    expect(await (await startSteps(steps, { files })).ask(Buffer.from('a|b'))).toBe('b|a');
  });

  it('is missed when a custom format names nothing', async () => {
    const routes = '- from: {uri: "direct:a", steps: [{marshal: {custom: {ref: nothing}}}]}';
    expect(await validateRoutes(routes)).toMatchObject([{ code: 'unresolved' }]);
  });

  it('is a processor', async () => {
    const files = {
      'stamp.ts': 'export const stamp = async (e) => { e.headers.n = e.json().n + 1; return 1; };',
    };
    const { send } = await startSteps([{ process: { ref: 'stamp' } }], { files });
    const { body, headers } = await send('{"n": 1.0}');
    expect([body, headers.get('N')]).toEqual(['{"n": 1.0}', 2]);
  });

  it('is a file filter', async () => {
    const { folder } = await startRoutes({
      'route.yaml': `- from:
          uri: file:in?filter=#small&recursive=true&delete=true&initialDelay=0&delay=20
          steps: [{to: "file:out"}]`,
      'small.ts':
        'export const small = { accept: (file) => file.isDirectory ? file.name !== "old" : file.size < 3 };',
      'in/a-large.txt': 'large',
      'in/old/b.txt': 'b',
      'in/recent/c.txt': 'c',
    });
    await expect
      .poll(() => readFolder(`${folder}/in`))
      .toEqual({ 'a-large.txt': 'large', 'old/b.txt': 'b' });
    expect(readFolder(`${folder}/out`)).toEqual({ 'recent/c.txt': 'c' });
  });

  it('is not found by a name from a message, unless it was given', async () => {
    const files = { 'Secret.ts': 'export class Secret { f() { return "ran"; } }' };
    const { ask } = await startSteps([{ toD: 'bean:${body}' }], { files });
    await expect(ask('secret')).rejects.toThrow('No bean is named "secret"');
  });
});
