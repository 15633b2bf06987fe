import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { runWithConsole, SHOP } from '../../console/support.js';
import { writeFiles } from '../../support/routes.js';
import { ensureDebianPackages } from '../support/servers.js';

// These keep Chromium from calling its maker's servers.
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
];

beforeAll(() => ensureDebianPackages('chromium'));

async function openPage(url) {
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1500, height: 880 } });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (entry) => entry.type() === 'error' && faults.push(entry.text()));
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  await page.goto(url);
  return { page, faults };
}

test('a message is followed, tried, edited and replayed by keyboard', async () => {
  const running = await runWithConsole({ 'shop.yaml': SHOP }, '--dev');
  const order = (id, customer, total) =>
    fetch(`${running.url}/orders`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ id, customer, total, card: '4111111111111111' }),
    }).then((response) => response.text());
  await order(1001, 'Northwind', 40);
  await order(1002, 'Contoso', 9000);
  await order(1003, 'Tailspin', 75);
  await order(1004, 'Fabrikam', 250);

  const { page, faults } = await openPage(running.page);
  const { keyboard } = page;
  const see = (selector, text) =>
    expect.poll(() => page.locator(selector).first().textContent()).toContain(text);
  /** SCREENSHOTS names a folder for pictures, such as the one in the manual. */
  const picture = (name) =>
    process.env.SCREENSHOTS &&
    page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });

  await see('#canvas', '1 failed');
  await keyboard.press('n');
  await see('#message-title', 'Message 4');
  for (let count = 0; count < 9; count++) await keyboard.press('j');
  await see('#visit .here', 'script');
  await expect
    .poll(() => page.locator('#visit ins').allTextContents())
    .toContainEqual(expect.stringContaining('paid'));
  await see('#canvas .current', 'script');
  await keyboard.press('e');
  await keyboard.type('${variable.customer} has ${body[status]}\n');
  await see('#outcome', 'Fabrikam has paid');
  await keyboard.press('Escape');
  expect(await page.content()).not.toContain('4111111111111111');
  await picture('light');

  await page.emulateMedia({ colorScheme: 'dark' });
  await keyboard.press('n');
  await keyboard.press('n');
  await see('#visit .failure', 'Validation');
  await see('#visit .here', 'validate');
  await picture('dark');
  await keyboard.press('r');
  const body = page.getByLabel('Body');
  await body.fill(
    (await body.inputValue()).replace('9000', '900').replace('Contoso', '<img src=x>'),
  );
  await picture('replay');
  await keyboard.press('Control+Enter');
  await see('#message-title', 'Message 5');
  await see('#message-status', 'done');
  await see('#visit', '<img src=x>');
  await keyboard.press('e');
  await page.getByLabel('Expression').fill("${bodyAs(String)} contains '*'");
  await page.getByLabel('Condition').press('Space');
  await keyboard.press('Enter');
  await see('#outcome', 'false');

  await page.getByRole('button', { name: 'Stop orders' }).press('Enter');
  await see('#routes', 'stopped');
  await keyboard.press('Enter');
  await page.getByRole('button', { name: 'Stop orders' }).waitFor();

  await keyboard.press('s');
  await keyboard.type('{"total": 1}');
  await keyboard.press('Control+Enter');
  await see('#visits', 'Small order');

  writeFiles(running.folder, { 'shop.yaml': SHOP.replace('- marshal', '- marshall') });
  await see('#diagnostics', 'shop.yaml:17:11 error unknown-step');
  await page.emulateMedia({ colorScheme: 'light' });
  await picture('broken');
  expect(faults).toEqual([]);
});
