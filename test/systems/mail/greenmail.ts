import { randomUUID } from 'node:crypto';
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { ImapFlow } from 'imapflow';
import { simpleParser } from 'mailparser';
import { createTransport } from 'nodemailer';
import { freePort } from '../../support/routes.js';
import { certificateFor } from '../support/certificate.js';
import { isListening, mavenClassPath } from '../support/servers.js';
import { sharedServer, SMALL_JVM } from '../support/shared-servers.js';

const PROTOCOLS = ['smtp', 'smtps', 'imap', 'imaps', 'pop3', 'pop3s'];

/** The run's one GreenMail: {ports, certificate}. An address that gets mail is its own login and password. */
export async function startGreenMail() {
  const server = await sharedServer('greenmail', async (folder) => {
    const ports = {};
    for (const protocol of PROTOCOLS) ports[protocol] = await freePort();
    const { key, certificate } = certificateFor(folder);
    const store = `${folder}/keys.p12`;
    const files = ['-inkey', key, '-in', certificate, '-out', store];
    execFileSync('openssl', ['pkcs12', '-export', ...files, '-passout', 'pass:changeit']);
    const settings = [
      ...PROTOCOLS.flatMap((name) => [`${name}.hostname=127.0.0.1`, `${name}.port=${ports[name]}`]),
      ...[`tls.keystore.file=${store}`, 'tls.keystore.password=changeit', 'startup.timeout=60000'],
    ];
    const args = [
      ...SMALL_JVM,
      ...settings.map((setting) => `-Dgreenmail.${setting}`),
      ...['-cp', mavenClassPath('greenmail', 'com.icegreen:greenmail-standalone:2.1.3')],
      'com.icegreen.greenmail.standalone.GreenMailStandaloneRunner',
    ];
    return { command: 'java', args, port: ports.smtp, ports, certificate };
  });
  for (const port of Object.values(server.ports))
    while (!(await isListening(port))) await sleep(50);
  return server;
}

/** A new account: {address, login, deliver(mail), mails(folder)}. */
export function accountOn({ ports }) {
  const address = `${randomUUID().slice(0, 8)}@example.test`;
  const host = '127.0.0.1';
  return {
    address,
    login: `username=${address}&password=${address}`,
    deliver: (mail) =>
      createTransport({ host, port: ports.smtp }).sendMail({
        from: 'ann@example.test',
        to: address,
        ...mail,
      }),
    /** Parsed, each with `seen`. */
    async mails(folder = 'INBOX') {
      const auth = { user: address, pass: address };
      const client = new ImapFlow({ host, port: ports.imap, secure: false, auth, logger: false });
      try {
        await client.connect();
        const { exists } = await client.mailboxOpen(folder, { readOnly: true });
        const found = exists ? await client.fetchAll('1:*', { source: true, flags: true }) : [];
        const parse = async ({ source, flags }) => ({
          ...(await simpleParser(source)),
          seen: flags.has('\\Seen'),
        });
        return await Promise.all(found.map(parse));
      } finally {
        client.close();
      }
    },
  };
}
