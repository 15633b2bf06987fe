import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, startCli } from '../../support/cli.js';
import { temporaryFolder } from '../../support/routes.js';
import { removeFromRabbit } from '../brokers/cases.js';
import { from, note, start, unique } from '../brokers/support.js';
import { startSshd } from '../files/servers.js';
import { rabbitPort } from '../support/brokers.js';
import { accountOn, startGreenMail } from './greenmail.js';

const EXAMPLE = path.join(ROOT, 'routes-examples/invoices');
const sample = (name) => fs.readFileSync(path.join(EXAMPLE, 'samples', name));

test('the invoices of three partners reach one queue, and each is confirmed', async () => {
  const [mail, sshd, rabbit] = await Promise.all([startGreenMail(), startSshd(), rabbitPort()]);
  const queue = unique();
  onTestFinished(sshd.stop);
  onTestFinished(() => removeFromRabbit(rabbit, queue));
  const [own, north, east, south] = Array.from({ length: 4 }, () => accountOn(mail));
  const folder = sshd.folder({ 'north.xml': sample('north.xml') });
  await own.deliver({
    from: south.address,
    text: 'Please pay.',
    attachments: [
      { filename: 'logo.png', content: 'not a workbook' },
      { filename: 'May.xlsx', content: sample('south.xlsx') },
    ],
  });

  const cwd = temporaryFolder({
    'keys/known_hosts': `[127.0.0.1]:${sshd.port} ${sshd.hostKeys.ed25519}\n`,
  });
  fs.cpSync(EXAMPLE, cwd, { recursive: true });
  const properties = Object.entries({
    'north.server': `${os.userInfo().username}@127.0.0.1:${sshd.port}`,
    'north.folder': folder.name,
    'north.keyFile': `${sshd.base}/user`,
    'north.keyPassphrase': 'open sesame',
    'north.contact': north.address,
    'east.contact': east.address,
    'south.contact': south.address,
    'mail.inbox': `imap://127.0.0.1:${mail.ports.imap}`,
    'mail.outbox': `smtp://127.0.0.1:${mail.ports.smtp}`,
    'mail.username': own.address,
    'mail.password': own.address,
    'queue.server': `127.0.0.1:${rabbit}`,
    'queue.name': queue,
  }).map(([name, value]) => `--prop=${name}=${value}`);
  const running = await startCli(['invoices.camel.yaml', ...properties], { cwd });

  const request = {
    method: 'POST',
    headers: { 'Content-Type': 'text/csv' },
    body: sample('east.csv'),
  };
  const reply = await fetch(`${running.url}/invoices`, request);
  expect(await reply.text(), running.output()).toBe('Accepted 2 invoices');
  const faults = () => running.output().match(/.*(warn|error).*/gi) ?? [];
  const left = async () => [Object.keys(folder.files()), await own.mails(), faults()];
  await expect.poll(left).toEqual([['done/north.xml'], [], []]);

  const { got } = await start([
    from(`spring-rabbitmq:${queue}?addresses=127.0.0.1:${rabbit}&queues=${queue}`, note()),
  ]);
  await expect
    .poll(() => got().sort())
    .toEqual([
      '{"partner":"east","number":"E-77","amount":310.00,"currency":"USD"}',
      '{"partner":"east","number":"E-78","amount":89.90,"currency":"USD"}',
      '{"partner":"north","number":"N-1001","amount":1250.50,"currency":"EUR"}',
      '{"partner":"south","number":"S-5","amount":42.50,"currency":"GBP"}',
    ]);
  expect([(await north.mails()).length, (await east.mails()).length]).toEqual([1, 2]);
  expect(await south.mails()).toMatchObject([
    {
      subject: 'Invoice S-5 received',
      text: expect.stringContaining('invoice S-5 for 42.50 GBP'),
      attachments: [],
    },
  ]);
});
