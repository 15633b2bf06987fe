import { describe, expect, it } from 'vitest';
import { freePort, startRoutes } from '../../support/routes.js';
import { failWhen, from, listen, messagesOf, talk } from '../socket/peers.js';

const admission = (id, charset = '') =>
  `MSH|^~\\&|LAB|NORTH|WARD|SOUTH|20260101||ADT^A01|${id}|P|2.5||||||${charset}\rPID|1||7||Müller\r`;
const frame = (text, encoding = 'latin1') => Buffer.from(`\v${text}\x1c\r`, encoding);
const property = (name, constant) => ({ setProperty: { name, constant } });

async function receiver(steps, query = '') {
  const port = await freePort();
  const uri = `mllp://127.0.0.1:${port}?${query}`;
  const routes = [from(uri, ...steps), from('direct:send', { to: uri })];
  return { ...(await startRoutes(JSON.stringify(routes))), port };
}

describe('mllp', () => {
  it('acknowledges each message after its route, with AE for one that fails', async () => {
    const { port } = await receiver([
      property('CamelMllpAcknowledgementType', 'AA'),
      failWhen("${header.CamelMllpMessageControlId} == 'bad'"),
    ]);
    const replies = await talk(port, frame(admission('bad')), 'noise', frame(admission('good')));
    expect(replies.match(/MSA[^\r]*/g)).toEqual(['MSA|AE|bad', 'MSA|AA|good']);
    expect(replies).toMatch(
      /^\vMSH\|\^~\\&\|WARD\|SOUTH\|LAB\|NORTH\|[\d.+]+\|\|ACK\^A01\^ACK\|badA\|P\|2\.5\r/,
    );
  });

  it('decodes by MSH-18, and sets the headers', async () => {
    const log = '${header.CamelMllpMessageType} ${header.CamelMllpTriggerEvent} ${header.name}';
    const running = await receiver([{ setHeader: { name: 'name', hl7terser: 'PID-5' } }, { log }]);
    await talk(running.port, frame(admission(1)), frame(admission(2, 'UNICODE UTF-8'), 'utf8'));
    expect(messagesOf(running).match(/ADT\^A01 A01 Müller/g)).toHaveLength(2);
  });

  it('fails its caller on a refusal, whose text can add no field', async () => {
    const { send } = await receiver([
      property('CamelMllpAcknowledgementType', 'AR'),
      property('CamelMllpAcknowledgementMsaText', 'no|such\rward'),
    ]);
    const { exception, headers, body } = await send('direct:send', admission(5));
    expect(exception.className).toMatch(/MllpApplicationRejectAcknowledgementException$/);
    expect(headers.get('CamelMllpAcknowledgementString')).toContain(
      'MSA|AR|5|no\\F\\such\\X0D\\ward\r',
    );
    expect(body).toBe(admission(5));
  });

  it('sends the acknowledgement that the route made', async () => {
    const own = `${admission(9)}MSA|CA|1\r`;
    const { send } = await receiver(
      [property('CamelMllpAcknowledgementString', own)],
      'autoAck=false',
    );
    const { headers } = await send('direct:send', admission(1));
    expect(headers.get('CamelMllpAcknowledgementType')).toBe('CA');
  });

  it('closes the connection on what it cannot acknowledge, or is too long', async () => {
    const running = await receiver([{ log: 'seen' }], 'maxBufferSize=200');
    expect(await talk(running.port, frame('hello'))).toBe('');
    expect(await talk(running.port, frame(admission('9'.repeat(200))))).toBe('');
    expect(messagesOf(running)).toMatch(/starts with an MSH segment[^]*maxBufferSize/);
  });

  it.each([
    ['AcknowledgementTimeout', 50, () => undefined],
    ['AcknowledgementReceive', 0, (socket) => socket.end()],
    ['InvalidAcknowledgement', 0, (socket) => socket.write(frame('thanks'))],
  ])('reports %s', async (kind, timeout, answer) => {
    const port = await listen((socket) => socket.on('data', () => answer(socket)));
    const to = `mllp:127.0.0.1:${port}?receiveTimeout=${timeout}`;
    const { send } = await startRoutes(JSON.stringify([from('direct:send', { to })]));
    const { exception } = await send('direct:send', admission(1));
    expect(exception.className).toBe(`org.apache.camel.component.mllp.Mllp${kind}Exception`);
  });

  it('refuses a body that would start a second frame', async () => {
    const { ask } = await receiver([{ log: 'seen' }]);
    await expect(ask('direct:send', `${admission(1)}\x1c\r\v${admission(2)}`)).rejects.toThrow(
      'frame',
    );
  });

  it.each([
    ['netty', 'decoders=#in&encoders=#out'],
    ['mina', 'codec=#both'],
  ])('talks to %s with the HL7 codec', async (scheme, query) => {
    const hl7 = 'org.apache.camel.component.hl7';
    const port = await freePort();
    const beans = [
      { name: 'in', type: `${hl7}.HL7MLLPNettyDecoderFactory` },
      { name: 'out', type: `${hl7}.HL7MLLPNettyEncoderFactory` },
      { name: 'both', type: `${hl7}.HL7MLLPCodec`, properties: { charset: 'iso-8859-1' } },
    ];
    const acknowledge = { transform: { method: { beanType: `${hl7}.AckExpression` } } };
    const { send } = await startRoutes(
      JSON.stringify([
        { beans },
        from(`${scheme}:tcp://127.0.0.1:${port}?${query}`, { unmarshal: { hl7: {} } }, acknowledge),
        from('direct:send', { to: `mllp:127.0.0.1:${port}` }),
      ]),
    );
    const { headers } = await send('direct:send', admission(3));
    expect(headers.get('CamelMllpAcknowledgementString')).toContain('\rMSA|AA|3\r');
  });
});
