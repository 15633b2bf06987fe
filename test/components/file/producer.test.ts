import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { antMatcher } from '../../../src/support/expressions/ant.js';
import { StreamBody } from '../../../src/core/stream-body.js';
import { route, start } from './support.js';

async function writing(query, files) {
  const running = await start([route('direct:a', { to: `file:out?${query}` })], files);
  const write = (body, name = 'a.txt', headers = {}) =>
    running.send('direct:a', body, { CamelFileName: name, ...headers });
  return { ...running, write };
}

/** Calls `between` when half of it has been written. */
function inHalves(between) {
  const body = Object.create(StreamBody.prototype);
  body.chunks = function* () {
    yield Buffer.from('first ');
    between();
    yield Buffer.from('second');
  };
  return body;
}

test.each([
  ['', { 'a.txt': 'new' }],
  ['fileExist=Append&appendChars=\\n', { 'a.txt': 'oldnew\n' }],
  ['fileExist=Ignore&doneFileName=ok', { 'a.txt': 'old' }],
  ['fileExist=Move&moveExisting=was', { 'a.txt': 'new', 'was/a.txt': 'old' }],
  ['fileExist=Move&moveExisting=${file:name.noext}.bak', { 'a.txt': 'new', 'a.bak': 'old' }],
  [
    'tempFileName=tmp/${file:name}&doneFileName=${file:name.noext}.ok',
    { 'a.txt': 'new', 'a.ok': '' },
  ],
  ['fileName=x/${file:name}&forceWrites=true', { 'a.txt': 'old', 'x/a.txt': 'new' }],
  [
    'checksumFileAlgorithm=MD5',
    { 'a.txt': 'new', 'a.txt.MD5': '22af645d1859cb5ca6da0c484f1f37ea' },
  ],
])('writes with %s', async (query, expected) => {
  const { write, files } = await writing(query, { 'out/a.txt': 'old' });
  expect((await write('new')).exception).toBeUndefined();
  expect(files('out')).toEqual(expected);
});

test('a reader sees the old file until the new one is whole', async () => {
  const { write, files } = await writing('', { 'out/a.txt': 'old' });
  let meanwhile;
  await write(inHalves(() => (meanwhile = files('out')['a.txt'])));
  expect([meanwhile, files('out')]).toEqual(['old', { 'a.txt': 'first second' }]);
});

test.each(['', 'fileExist=Append'])('a full disk leaves the file as it was: %s', async (query) => {
  const { write, files } = await writing(query, { 'out/a.txt': 'old' });
  const { exception } = await write(
    inHalves(() => {
      throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
    }),
  );
  expect(exception.message).toMatch(/Cannot write .*out\/a\.txt: the disk is full/);
  expect(files('out')).toEqual({ 'a.txt': 'old' });
});

test('fileExist=Fail does not replace a file that appears meanwhile', async () => {
  const { write, files, at } = await writing('fileExist=Fail');
  const { exception } = await write(inHalves(() => fs.writeFileSync(at('out/a.txt'), 'rival')));
  expect(exception.message).toContain('File already exist: out/a.txt');
  expect(files('out')).toEqual({ 'a.txt': 'rival' });
});

test('sets permissions and times, and keeps those permissions that a file had', async () => {
  const set = await writing('chmod=666&chmodDirectory=700&keepLastModified=true');
  await set.write('x', 'x/a', { CamelFileLastModified: 5000 });
  expect(fs.statSync(set.at('out/x/a'))).toMatchObject({ mode: 0o100666, mtimeMs: 5000 });
  expect(fs.statSync(set.at('out/x')).mode & 0o777).toBe(0o700);
  const kept = await writing('', { 'out/a.txt': 'old' });
  fs.chmodSync(kept.at('out/a.txt'), 0o600);
  await kept.write('new');
  expect(fs.statSync(kept.at('out/a.txt')).mode & 0o777).toBe(0o600);
});

test('names the cause of a failure', async () => {
  const { write } = await writing('autoCreate=false');
  expect((await write('x')).exception.message).toMatch(/the folder .*out does not exist/);
  expect((await write(null)).exception.message).toContain('Cannot write null body');
});

test.each(['', 'fileExist=Append'])(
  'no name or link leads out of the folder: %s',
  async (query) => {
    const { write, files, at } = await writing(query, { 'out/keep': '', 'other/key': 'secret' });
    fs.symlinkSync('../other', at('out/folder'));
    fs.symlinkSync('../other/key', at('out/file'));
    for (const name of ['../other/key', '..\\other\\key', 'folder/key', 'folder/x/y', 'file', '..'])
      expect((await write('x', name)).exception?.message, name).toContain('out of');
    const part = fc.constantFrom('..', '.', '', 'other', 'folder', 'file', 'key', 'x', '\0');
    const names = fc.sample(fc.array(part, { minLength: 1, maxLength: 5 }), {
      seed: 1,
      numRuns: 100,
    });
    for (const parts of names) await write('x', parts.join('/'));
    expect(files('other')).toEqual({ key: 'secret' });
    expect(fs.readdirSync(at('.')).sort()).toEqual(['other', 'out', 'route.yaml']);
  },
);

test('an Ant pattern for one name matches as its regular expression does', () => {
  const text = (...letters) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 6 });
  const property = fc.property(text('a', 'b', '*', '?'), text('a', 'b'), (pattern, name) => {
    const regex = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
    expect(antMatcher([pattern])(name)).toBe(regex.test(name));
  });
  fc.assert(property, { seed: 1 });
});
