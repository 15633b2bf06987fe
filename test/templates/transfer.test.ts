import { expect, test } from 'vitest';
import {
  startRoutes,
  startSteps,
  temporaryFolder,
  validateRoutes,
  writeFiles,
} from '../support/routes.js';

test('exec-sink takes its arguments from the message, and not its program', async () => {
  const { ask } = await startSteps([{ to: 'kamelet:exec-sink?executable=echo' }]);
  expect(await ask(null, { args: 'a $HOME', CamelExecCommandExecutable: 'false' })).toBe(
    'a $HOME\n',
  );
});

test('file-watch-source tells of a new file', async () => {
  const folder = temporaryFolder();
  const uri = `kamelet:file-watch-source?filePath=${folder}&events=CREATE`;
  const steps = [{ log: '${header.CamelFileEventType} ${header.CamelFileName}' }];
  const { logs } = await startRoutes(JSON.stringify([{ from: { uri, steps } }]));
  writeFiles(folder, { 'a.txt': 'x' });
  await expect.poll(() => JSON.stringify(logs)).toContain('CREATE a.txt');
});

test('the ftps Kamelets load', async () => {
  const query = 'connectionHost=127.0.0.1&directoryName=in&username=ann&password=s3cret';
  const route = {
    uri: `kamelet:ftps-source?${query}`,
    steps: [{ to: `kamelet:ftps-sink?${query}` }],
  };
  expect(await validateRoutes(JSON.stringify([{ from: route }]))).toEqual([]);
});
