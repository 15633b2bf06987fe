import fs from 'node:fs';
import { expect, test } from 'vitest';
import { note, route, start } from './file/support.js';

test('reports what happens to matching files, and leaves them', async () => {
  const steps = note('${header.CamelFileEventType} ${header.CamelFileName} <${body}>');
  const routes = [route('file-watch:in?antInclude=**/*.txt', ...steps)];
  const { files, at } = await start(routes, { 'in/x/old.txt': '', one: '1' });
  const seen = () => files('out').seen;
  fs.writeFileSync(at('in/other.csv'), '');
  fs.renameSync(at('one'), at('in/x/a.txt'));
  await expect.poll(seen).toBe('CREATE x/a.txt <1>;');
  fs.appendFileSync(at('in/x/a.txt'), '2');
  await expect.poll(seen).toContain('MODIFY');
  fs.rmSync(at('in/x/a.txt'));
  await expect.poll(seen).toBe('CREATE x/a.txt <1>;MODIFY x/a.txt <12>;DELETE x/a.txt <>;');
  expect(Object.keys(files('in'))).toEqual(['other.csv', 'x/old.txt']);
});
