import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, startCli } from '../support/cli.js';

test('excel turns rows into a workbook and back', async () => {
  const cwd = path.join(ROOT, 'routes-examples/excel');
  const { url } = await startCli(['excel.camel.yaml'], { cwd });
  const post = (to, body) => fetch(`${url}/${to}`, { method: 'POST', body });
  const stock = fs.readFileSync(path.join(cwd, 'stock.json'), 'utf8');

  const workbook = await post('to-workbook', stock);
  expect(workbook.headers.get('content-type')).toContain('spreadsheetml.sheet');
  const rows = await post('to-json', await workbook.arrayBuffer());
  expect(await rows.json()).toEqual(JSON.parse(stock));

  const refusal = await post('to-json', 'Code,Item');
  expect(refusal.status).toBe(400);
  expect(await refusal.text()).toContain('not an Excel workbook');
});
