import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { delimited, enclosed, FrameBuffer } from '../../../src/components/socket/framing.js';
import { freePort, startRoutes, validateRoutes } from '../../support/routes.js';
import { failWhen, from, listen, messagesOf, setBody, talk } from './peers.js';

const ECHO = setBody('<${bodyAs(String)}>');
const start = (...elements) => startRoutes(JSON.stringify(elements));

/** A consumer, and a route from direct:call to it with the same options. */
async function pair(scheme, query, steps = [ECHO], more = []) {
  const port = await freePort();
  const uri = `${scheme}://127.0.0.1:${port}?${query}`;
  const running = await start(...more, from(uri, ...steps), from('direct:call', { to: uri }));
  return { ...running, port, call: (body, headers) => running.ask('direct:call', body, headers) };
}

describe('netty and mina', () => {
  it.each([
    ['netty:tcp', 'textline=true'],
    ['netty:tcp', 'textline=true&delimiter=NULL&encoding=ISO-8859-1&disconnect=true'],
    ['netty:tcp', ''],
    ['netty:udp', ''],
    ['netty:udp', 'textline=true'],
    ['mina:tcp', 'textline=true&textlineDelimiter=WINDOWS'],
    ['mina:udp', ''],
  ])('gives each caller its own reply over %s with %s', async (scheme, query) => {
    const { call } = await pair(scheme, query);
    const names = Array.from({ length: 20 }, (_, index) => `é${index}`);
    expect(await Promise.all(names.map((name) => call(name)))).toEqual(names.map((n) => `<${n}>`));
  });

  it('answers lines in their order, however they are cut, also after a half close', async () => {
    const slowFirst = {
      filter: { simple: "${body} == 'a'", steps: [{ delay: { constant: 30 } }] },
    };
    const { port } = await pair('netty:tcp', 'textline=true', [slowFirst, ECHO]);
    expect(await talk(port, 'a\r\nb', 'c\n\nd\n')).toBe('<a>\n<bc>\n<>\n<d>\n');
  });

  it('closes only the connection whose line is too long', async () => {
    const running = await pair('netty:tcp', 'textline=true&decoderMaxLineLength=4');
    expect(await talk(running.port, '1234\r\n12345\n')).toBe('<1234>\n');
    expect(messagesOf(running)).toContain('4 bytes that decoderMaxLineLength allows');
    expect(await running.call('ok')).toBe('<ok>');
  });

  it('warns of a line that was never ended', async () => {
    const running = await pair('netty:tcp', 'textline=true');
    await talk(running.port, 'half');
    expect(messagesOf(running)).toContain('ended within a message');
  });

  it.each([
    ['netty:tcp', 'java.lang.IllegalStateException: no'],
    ['mina:tcp', 'java.lang.Exception'],
  ])('tells the sender of a failure over %s', async (scheme, reply) => {
    const { call } = await pair(scheme, 'textline=true', [failWhen("${body} == 'x'")]);
    expect([await call('x'), await call('y')]).toEqual([reply, 'y']);
  });

  it('fails the caller when the route leaves no reply', async () => {
    const { call } = await pair('netty:tcp', 'textline=true', [setBody('${null}')]);
    await expect(call('x')).rejects.toThrow('No response received');
  });

  it('sends one way', async () => {
    const running = await pair('netty:tcp', 'textline=true&sync=false', [{ log: 'got ${body}' }]);
    expect([await running.call('1'), await running.call('2')]).toEqual(['1', '2']);
    await expect.poll(() => messagesOf(running)).toContain('got 1\ngot 2');
  });

  it('never takes a late reply for the next one', async () => {
    let late;
    const port = await listen((socket) =>
      socket.on('data', (data) => {
        if (`${data}` === 'slow\n') late = socket;
        else late.write('late\n', () => socket.write(data));
      }),
    );
    const { ask } = await start(
      from('direct:a', { to: `netty:tcp://127.0.0.1:${port}?textline=true` }),
    );
    await expect(ask('direct:a', 'slow', { CamelNettyRequestTimeout: 100 })).rejects.toMatchObject({
      className: 'io.netty.handler.timeout.ReadTimeoutException',
    });
    await expect.poll(() => late).toBeDefined();
    expect(await ask('direct:a', 'next')).toBe('next');
  });

  it('does not take the reply to a second line for the next one', async () => {
    const { call } = await pair('netty:tcp', 'textline=true', [{ delay: { constant: 20 } }, ECHO]);
    expect([await call('a\nb'), await call('c')]).toEqual(['<a>', '<c>']);
  });

  it('frames by length with the codec beans', async () => {
    const codec = 'io.netty.handler.codec';
    const beans = [
      {
        name: 'cut',
        type: `${codec}.LengthFieldBasedFrameDecoder`,
        constructors: [99, 0, 2, 0, 2],
      },
      { name: 'text', type: `${codec}.string.StringDecoder` },
      { name: 'length', type: `${codec}.LengthFieldPrepender`, constructors: [2] },
    ].map((bean) => ({ ...bean, constructors: { ...bean.constructors } }));
    const query = 'decoders=#cut,#text&encoders=#length';
    const { port, call } = await pair('netty:tcp', query, [ECHO], [{ beans }]);
    expect(await talk(port, '\0\x02h', 'i\0\x01!')).toBe('\0\x04<hi>\0\x03<!>');
    expect(await call('a\nb')).toBe('<a\nb>');
  });

  it('speaks TLS, and refuses a server that it does not trust', async () => {
    const open = { id: 'open', selfSigned: true, trustAllCertificates: true };
    const query = 'textline=true&ssl=true&sslContextParameters=#open';
    const { port, call } = await pair('netty:tcp', query, [ECHO], [{ sslContextParameters: open }]);
    expect(await call('hi')).toBe('<hi>');
    const wary = await start(from('direct:a', { to: `netty:tcp://127.0.0.1:${port}?ssl=true` }));
    await expect(wary.ask('direct:a', 'hi')).rejects.toThrow('self-signed');
  });

  it('in client mode waits for a sender that is down, with one warning', async () => {
    const port = await freePort();
    const query = 'textline=true&sync=false&clientMode=true&reconnectInterval=10';
    const running = await start(
      from(`netty:tcp://127.0.0.1:${port}?${query}`, { log: 'got ${body}' }),
    );
    await expect.poll(() => messagesOf(running)).toContain('keeps trying');
    let count = 0;
    await listen((socket) => socket.end(`${++count}\n`), port);
    await expect.poll(() => messagesOf(running)).toContain('got 1\ngot 2');
    expect(messagesOf(running).match(/keeps trying/g)).toHaveLength(1);
  });

  it('names a taken port', async () => {
    const port = await listen(() => undefined);
    await expect(start(from(`netty:tcp://127.0.0.1:${port}`, ECHO))).rejects.toThrow('in use');
  });

  it.each([
    ['mina:tcp://127.0.0.1:1', 'needs-java'],
    ['netty:tcp://127.0.0.1:1?transferExchange=true', 'unsupported'],
    ['netty:tcp://127.0.0.1', 'missing-option'],
    ['netty:udp://127.0.0.1:1?ssl=true', 'invalid-value'],
    ['netty:tcp://127.0.0.1:1?encoding=klingon', 'invalid-value'],
  ])('refuses %s', async (uri, code) => {
    expect(await validateRoutes(JSON.stringify([from(uri, ECHO)]))).toMatchObject([{ code }]);
  });
});

describe('framing', () => {
  const limit = { bytes: 99, setBy: 'a test' };

  it.each([
    ['lines', delimited('line', limit), (text) => `${text}\r\n`],
    ['MLLP', enclosed(0x0b, Buffer.from('\x1c\r'), limit), (text) => `\n\v${text}\x1c\r`],
  ])('finds the same %s frames wherever the chunks end', (_, framing, wrap) => {
    const property = fc.property(
      fc.array(fc.string()),
      fc.integer({ min: 1, max: 9 }),
      (texts, step) => {
        const bytes = Buffer.from(texts.map(wrap).join(''));
        const buffer = new FrameBuffer(framing);
        const frames = [];
        for (let at = 0; at < bytes.length; at += step) {
          buffer.push(bytes.subarray(at, at + step));
          for (let frame = buffer.next(); frame; frame = buffer.next()) frames.push(frame);
        }
        expect(frames.map(String)).toEqual(texts);
      },
    );
    fc.assert(property, { seed: 8 });
  });
});
