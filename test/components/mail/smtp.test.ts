import readline from 'node:readline';
import { simpleParser } from 'mailparser';
import { describe, expect, it } from 'vitest';
import { decodeWords } from '../../../src/components/mail/incoming.js';
import { freePort, startSteps, validateRoutes } from '../../support/routes.js';
import { from, listen } from '../socket/peers.js';

/** Just enough of a server to record what is sent. It refuses the recipient "nobody". */
async function sender(query, steps = []) {
  const seen = { recipients: [], lines: [] };
  const port = await listen((socket) => {
    let inData = false;
    socket.write('220 hello\r\n');
    readline
      .createInterface({ input: socket })
      .on('error', () => undefined)
      .on('line', (line) => {
        if (inData && line !== '.') return void seen.lines.push(line);
        inData = line === 'DATA';
        if (line.includes('<nobody@')) return void socket.write('550 unknown\r\n');
        if (line.startsWith('RCPT')) seen.recipients.push(/<(.*)>/.exec(line)[1]);
        socket.write(inData ? '354 go on\r\n' : '250 ok\r\n');
      });
  });
  const running = await startSteps([...steps, { to: `smtp://127.0.0.1:${port}?${query}` }]);
  return { ...running, seen, mail: () => simpleParser(seen.lines.join('\r\n')) };
}

describe('smtp', () => {
  it('takes no recipient, sender or subject from headers unless asked', async () => {
    const { send, seen, mail } = await sender(
      'to=a@x.test;"Lee, B" <b@x.test>&bcc=c@x.test&subject=Hi',
    );
    const other = 'other@x.test';
    const headers = { To: other, Bcc: other, From: other, 'Resent-To': other, Subject: 'other' };
    const exchange = await send('Grüße', { ...headers, Authorization: 'other', 'X-Order': 7 });
    expect(seen.recipients).toEqual(['a@x.test', 'b@x.test', 'c@x.test']);
    expect(seen.lines.join('\n')).not.toMatch(/other|c@x/);
    expect(await mail()).toMatchObject({
      subject: 'Hi',
      text: expect.stringContaining('Grüße'),
      messageId: exchange.headers.get('CamelMailMessageId'),
    });
    expect(seen.lines).toContain('X-Order: 7');
  });

  it('lets no value add a header or a recipient', async () => {
    const { ask, seen } = await sender('useHeaderRecipients=true&useHeaderSubject=true');
    const extra = '\r\nBcc: other@x.test';
    await expect(ask('', { To: `a@x.test${extra}` })).rejects.toThrow('not a mail address');
    const names = ['Subject', 'X-Note', 'Content-Type', `X-Name${extra}`];
    await ask('', { To: 'a@x.test', ...Object.fromEntries(names.map((n) => [n, `a/b;${extra}`])) });
    expect(seen.recipients).toEqual(['a@x.test']);
    expect(seen.lines.filter((line) => /^bcc/i.test(line))).toEqual([]);
  });

  it('sends HTML with a plain form and attachments', async () => {
    const attach = { script: { simple: '${setAttachment(list.csv,${header.CamelList})}' } };
    const { ask, mail } = await sender('to=a@x.test&contentType=text/html;charset=ISO-8859-1', [
      attach,
    ]);
    await ask('<b>é</b>', { CamelMailAlternativeBody: 'plain', CamelList: 'a\nb\n' });
    const { html, text, attachments } = await mail();
    expect([html, text]).toEqual(['<b>é</b>', 'plain']);
    expect(attachments).toMatchObject([{ filename: 'list.csv', content: Buffer.from('a\nb\n') }]);
  });

  it('fails when a recipient is refused, or there is none', async () => {
    await expect((await sender('to=a@x.test,nobody@x.test')).ask('')).rejects.toThrow(
      'refused nobody@',
    );
    await expect((await sender('')).ask('', { To: 'a@x.test' })).rejects.toThrow(
      'useHeaderRecipients',
    );
  });

  it('sends nothing in the clear when STARTTLS is required', async () => {
    const { ask, seen } = await sender('to=a@x.test&mail.smtp.starttls.required=true');
    await expect(ask('')).rejects.toThrow('Cannot send');
    expect(seen.recipients).toEqual([]);
  });

  it('lets a route catch a refused connection', async () => {
    const doTry = {
      steps: [{ to: `smtp:127.0.0.1:${await freePort()}?to=a@x.test` }],
      doCatch: [
        { exception: ['java.net.ConnectException'], steps: [{ setBody: { constant: 'down' } }] },
      ],
    };
    expect(await (await startSteps([{ doTry }])).ask('')).toBe('down');
  });
});

describe('mail options', () => {
  const LOGIN = '127.0.0.1?username=a&password=s3cret';

  it.each([
    ['imap://127.0.0.1', 'missing-option'],
    [`pop3://${LOGIN}&moveTo=done`, 'invalid-value'],
    [`imap://${LOGIN}&searchTerm.fromSentDate=yesterday`, 'invalid-value'],
    [`imap://${LOGIN}&mail.imap.socks.host=x`, 'unsupported'],
    [`smtp://${LOGIN}`, 'invalid-uri'],
  ])('refuses a route from %s', async (uri, code) => {
    expect(await validateRoutes(JSON.stringify([from(uri, { log: 'x' })]))).toMatchObject([
      { code },
    ]);
  });

  it('decodes the words of a header', () => {
    expect(decodeWords('=?ISO-8859-1?Q?Gr=FC=DFe_?=\r\n =?utf-8?B?4oKs?= 5')).toBe('Grüße € 5');
  });
});
