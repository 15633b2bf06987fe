import fs from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT, startCli } from '../../support/cli.js';
import { readFolder, temporaryFolder } from '../../support/routes.js';

test('the file pipeline example does what its README says', async () => {
  const example = `${ROOT}/routes-examples/file-pipeline`;
  const cwd = temporaryFolder({ 'orders.yaml': fs.readFileSync(`${example}/orders.yaml`) });
  fs.cpSync(`${example}/samples`, `${cwd}/inbox`, { recursive: true });
  const running = await startCli(['orders.yaml'], { cwd });
  await running.waitFor('1002.json orders nothing');
  const files = readFolder(cwd);
  expect(Object.keys(files)).toEqual([
    'archive/1001.json',
    'orders.yaml',
    'outbox/1001.txt',
    'rejected/1002.json',
  ]);
  expect(files['outbox/1001.txt']).toBe('Send 12 x tea to Harbour Cafe');
});
