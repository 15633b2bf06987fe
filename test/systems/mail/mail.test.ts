import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { failWhen, from, messagesOf } from '../../components/socket/peers.js';
import { startRoutes } from '../../support/routes.js';
import { startRelay } from '../support/servers.js';
import { accountOn, startGreenMail } from './greenmail.js';

let server;
beforeAll(async () => void (server = await startGreenMail()));

const NOTE = { log: 'got ${header.Subject}' };
const SPLIT = { beanType: 'org.apache.camel.component.mail.SplitAttachmentsExpression' };

async function mailbox(...mails) {
  const account = accountOn(server);
  for (const mail of mails)
    await account.deliver(typeof mail === 'string' ? { subject: mail, text: mail } : mail);
  const uri = (scheme, query = '', port = server.ports[scheme]) =>
    `${scheme}://localhost:${port}?${account.login}&initialDelay=0&delay=50&${query}`;
  const state = async (folder) =>
    (await account.mails(folder)).map(({ subject, seen }) => (seen ? `${subject} read` : subject));
  return { ...account, uri, state };
}

async function start(routes, properties) {
  const trust = { sslContextParameters: { id: 'trust', trustStore: `file:${server.certificate}` } };
  const running = await startRoutes(JSON.stringify([trust, ...routes]), { properties });
  const got = () => messagesOf(running).match(/(?<=^got ).*/gm) ?? [];
  return { ...running, got };
}

describe.each(['imap', 'pop3'])('%s', (scheme) => {
  it('deletes what completes, and keeps what fails without holding up the rest', async () => {
    const box = await mailbox('bad', 'one', 'two');
    const uri = box.uri(scheme, 'delete=true&maxMessagesPerPoll=1');
    const { got } = await start([from(uri, failWhen("${header.Subject} == 'bad'"), NOTE)]);
    // GreenMail itself marks whatever POP3 downloads.
    await expect.poll(box.state).toEqual([scheme === 'imap' ? 'bad' : 'bad read']);
    expect(got()).toEqual(['one', 'two']);
  });

  it('reads text and attachments over TLS, and no Camel header', async () => {
    const box = await mailbox({
      subject: 'Grüße',
      text: '.é',
      headers: { CamelFileName: 'x' },
      attachments: [
        { filename: '../März.csv', content: 'a,b' },
        { filename: 'März.csv', content: 'c,d' },
      ],
    });
    const query =
      'sslContextParameters=#trust&mimeDecodeHeaders=true&handleDuplicateAttachmentNames=uuidSuffix';
    const { got } = await start([
      from(
        box.uri(`${scheme}s`, query),
        { log: 'got ${header.Subject} ${body} [${header.CamelFileName}]' },
        {
          split: {
            method: SPLIT,
            steps: [{ log: 'got ${header.CamelSplitAttachmentId} ${body}' }],
          },
        },
      ),
    ]);
    await expect
      .poll(got)
      .toEqual(['Grüße .é []', 'März.csv a,b', expect.stringMatching(/^März_[\w-]+\.csv c,d$/)]);
  });

  it('takes each matching mail once', async () => {
    const box = await mailbox('order 1', 'advert');
    const query = 'searchTerm.subject=order&searchTerm.fromSentDate=now-1h';
    const { got } = await start([from(box.uri(scheme, query), NOTE)]);
    await expect.poll(got).toEqual(['order 1']);
    await box.deliver({ subject: 'order old', text: 'x', date: new Date(Date.now() - 7_200_000) });
    await box.deliver({ subject: 'order 2', text: 'x' });
    await expect.poll(got).toEqual(['order 1', 'order 2']);
  });

  it('waits for a server that is down, and survives a cut within a route', async () => {
    const box = await mailbox('one');
    const relay = await startRelay(server.ports[scheme]);
    onTestFinished(relay.close);
    relay.down();
    const uri = box.uri(scheme, 'delete=true', relay.port);
    const running = await start([from(uri, NOTE, { delay: { constant: 300 } })]);
    await expect.poll(() => messagesOf(running)).toContain('keeps trying');
    relay.up();
    await expect.poll(running.got).toContain('one');
    relay.cut();
    await expect.poll(box.state).toEqual([]);
  });

  it('leaves a mail past the limit, and goes on', async () => {
    const box = await mailbox({ subject: 'large', text: 'x '.repeat(5000) }, 'small');
    const limit = { 'camelts.limits.mailSize': '4kb' };
    const running = await start([from(box.uri(scheme, 'delete=true'), NOTE)], limit);
    await expect.poll(box.state).toEqual(['large']);
    expect(messagesOf(running)).toContain('past camelts.limits.mailSize');
  });

  it('names a refused login and an untrusted server, and never the password', async () => {
    const box = await mailbox('one');
    const wrong = box.uri(scheme).replace(/password=[^&]*/, 'password=wr0ng-word');
    const running = await start([from(wrong, NOTE), from(box.uri(`${scheme}s`), NOTE)]);
    await expect.poll(() => messagesOf(running)).toContain('login was refused');
    await expect.poll(() => messagesOf(running)).toContain('self-signed');
    expect(JSON.stringify(running.logs)).not.toContain('wr0ng-word');
  });

  it('serves pollEnrich', async () => {
    const box = await mailbox('one', 'two');
    const pollEnrich = { constant: box.uri(scheme, 'delete=true'), timeout: 100 };
    const { ask } = await start([from('direct:next', { pollEnrich })]);
    expect((await ask('direct:next')).trim()).toBe('one');
    expect(await box.state()).toHaveLength(1);
  });
});

describe('imap folders', () => {
  it('marks, copies and moves only what completes', async () => {
    const box = await mailbox('bad', 'good');
    const uri = box.uri('imap', 'copyTo=copies&moveTo=done');
    await start([from(uri, failWhen("${header.Subject} == 'bad'"))]);
    await expect.poll(box.state).toEqual(['bad']);
    expect([await box.state('copies'), await box.state('done')]).toEqual([['good'], ['good read']]);
  });
});

describe('two readers', () => {
  it('share a mailbox through an idempotent repository', async () => {
    const subjects = ['a', 'b', 'c', 'd'];
    const box = await mailbox(...subjects);
    const type = 'org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository';
    const reader = (delay) =>
      from(box.uri('imap', `idempotentRepository=#taken&fetchSize=${delay}`), NOTE, {
        delay: { constant: delay },
      });
    const { got } = await start([{ beans: [{ name: 'taken', type }] }, reader(40), reader(70)]);
    await expect.poll(box.state).toEqual(subjects.map((subject) => `${subject} read`));
    expect(got().sort()).toEqual(subjects);
  });

  it('leave a mail alone for as long as the other works on it', async () => {
    const box = await mailbox('slow');
    const type = 'org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository';
    const reader = (size) =>
      from(box.uri('imap', `idempotentRepository=#taken&fetchSize=${size}`), NOTE, {
        delay: { constant: 800 },
      });
    const { got } = await start([{ beans: [{ name: 'taken', type }] }, reader(1), reader(2)]);
    await expect.poll(box.state).toEqual(['slow read']);
    expect(got()).toEqual(['slow']);
  });
});

describe('the mail-imap-source Kamelet', () => {
  it('reads unread mail', async () => {
    const box = await mailbox('one');
    const uri = `kamelet:mail-imap-source?connectionHost=localhost&connectionPort=${server.ports.imaps}&${box.login}`;
    const trusting = { 'camel.component.imaps.sslContextParameters': '#trust' };
    const { got } = await start([from(uri, { log: 'got ${header.ce-subject}' })], trusting);
    await expect.poll(got).toEqual(['one']);
  });
});

describe('sending', () => {
  it('logs in over TLS', async () => {
    const box = await mailbox('first');
    const to = `smtps://localhost:${server.ports.smtps}?${box.login}&to=${box.address}&subject=second&sslContextParameters=#trust`;
    const wrong = to.replace('password=', 'password=x');
    const { ask, send } = await start([from('direct:a', { to }), from('direct:b', { to: wrong })]);
    await ask('direct:a', 'hello');
    expect(await box.state()).toEqual(['first', 'second']);
    expect((await send('direct:b', '')).exception.className).toMatch(/AuthenticationFailed/);
  });

  it('works through the mail-sink Kamelet', async () => {
    const box = await mailbox('first');
    const to = `kamelet:mail-sink?connectionHost=127.0.0.1&connectionPort=${server.ports.smtp}&${box.login}&to=${box.address}&useHeaderSubject=true`;
    const { ask } = await start([from('direct:a', { to })]);
    await ask('direct:a', 'hello', { 'ce-subject': 'second' });
    expect(await box.state()).toEqual(['first', 'second']);
  });
});
