import { expect, test } from 'vitest';
import { spawnCli } from '../support/cli.js';
import { readFolder, temporaryFolder } from '../support/routes.js';

const ROUTE = '- from:\r\n    uri: direct:a\r\n    steps:\r\n      - log: Grüße\r\n';

async function transform(content, ...args) {
  const cwd = temporaryFolder({ 'a.camel.yaml': content });
  const cli = spawnCli(['transform', 'route', ...args], { cwd });
  const code = await cli.exited;
  return { code, stdout: cli.stdout, stderr: cli.stderr, files: readFolder(cwd) };
}

test('prints the converted file, whatever its encoding', async () => {
  const saved = Buffer.from(`\uFEFF${ROUTE}`, 'utf16le');
  const { code, stdout } = await transform(saved, 'a.camel.yaml', '--format', 'xml');
  expect([code, stdout]).toEqual([0, expect.stringContaining('<log message="Grüße"/>')]);
});

test("takes the format from the output's name", async () => {
  const { files } = await transform(ROUTE, 'a.camel.yaml', '--output', 'out/b.xml');
  expect(files['out/b.xml']).toContain('<routes');
});

test('writes nothing for a faulty file', async () => {
  const faulty = ROUTE.replace('log', 'lgo');
  const { code, stderr, files } = await transform(faulty, 'a.camel.yaml', '--output', 'out/');
  expect([code, Object.keys(files)]).toEqual([1, ['a.camel.yaml']]);
  expect(stderr).toContain('a.camel.yaml:4:9 error unknown-step');
});
