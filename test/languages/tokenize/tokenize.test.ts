import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { JavaException } from '../../../src/core/java/exceptions.js';
import { StreamBody } from '../../../src/core/stream-body.js';
import { startSteps } from '../../support/routes.js';

class ChunkedBody extends StreamBody {
  chunksRead = 0;

  constructor(content, chunkSize) {
    super();
    this.content = Buffer.from(content);
    this.size = this.content.length;
    this.chunkSize = chunkSize;
  }

  *chunks() {
    for (let at = 0; at < this.content.length; at += this.chunkSize) {
      this.chunksRead++;
      yield this.content.subarray(at, at + this.chunkSize);
    }
  }
}

async function cutter(options, language = 'tokenize', properties = {}) {
  const { send } = await startSteps([{ setBody: { [language]: options } }], { properties });
  return async (body, headers) => {
    const exchange = await send(body, headers);
    if (exchange.exception) throw exchange.exception;
    return exchange.body;
  };
}

const partsOf = async (options, body, headers, language) => [
  ...(await (await cutter(options, language))(body, headers)),
];

const FEED = `<?xml version="1.0"?><feed xmlns="u:f" xmlns:p="u:p"><title>t</title><p:i a=">">1</p:i><!-- <i>no</i> --><ii/><i xmlns:p="u:q"><i/>&lt;<![CDATA[</i>]]></i></feed>`;

describe('tokenize', () => {
  test.each([
    [',', ',a,, b,', ['a', '', ' b']],
    [',', '', []],
    [',', null, []],
    ['\\n', 'a\nb\n', ['a', 'b']],
    ['|', 'a|b', ['a', 'b']],
    ['\\r?\\n', 'a\r\nb\nc', ['a', 'b', 'c']],
    [{ token: '(?=\\d)', regex: true }, 'a1b2', ['a', '1b', '2']],
    [{ token: '\n', skipFirst: true, group: 2 }, 'h\na\nb\nc', ['a\nb', 'c']],
    [{ token: ',', group: 2, groupDelimiter: '+' }, '1,2,3', ['1+2', '3']],
    [{ token: '[', endToken: ']' }, 'x[a]y[]z', ['a', '']],
    [{ token: '<', endToken: '>', includeTokens: true }, '<a> <b>', ['<a>', '<b>']],
    [
      { token: 'i', xml: true },
      FEED,
      ['<p:i a=">">1</p:i>', '<i xmlns:p="u:q"><i/>&lt;<![CDATA[</i>]]></i>'],
    ],
    [
      { token: '<ii>', xml: true, inheritNamespaceTagName: 'feed' },
      FEED,
      ['<ii xmlns="u:f" xmlns:p="u:p"/>'],
    ],
    [
      { token: 'i', xml: true, inheritNamespaceTagName: '*' },
      '<r><h/><i/><i>2</i></r>',
      ['<r><h/><i/></r>', '<r><h/><i>2</i></r>'],
    ],
  ])('%j on %j', async (options, body, expected) => {
    expect(await partsOf(options, body)).toEqual(expected);
  });

  test('token, group and input may come from the message', async () => {
    const options = { token: '${header.at}', group: '${header.size}', source: 'header:text' };
    expect(await partsOf(options, null, { at: '.*', size: 2, text: 'a.*b.*c' })).toEqual([
      'a.*b',
      'c',
    ]);
    await expect(partsOf(options, null, { at: ',', size: 2 })).rejects.toThrow("No 'text' header");
  });

  test.each([
    [{ token: '(', regex: true }, 'invalid-value'],
    [{ token: ',', group: 'many' }, 'whole number'],
    [{ token: ',', includeTokens: true }, 'needs an endToken'],
  ])('%j is refused at load', async (options, message) => {
    await expect(cutter(options)).rejects.toThrow(message);
  });

  test.each([
    ['a mark', Buffer.from('\ufeffa\né')],
    ['UTF-16', Buffer.from('\ufeffa\né', 'utf16le')],
    ['Windows-1252', Buffer.from('a\né\n', 'latin1')],
  ])('a file saved with %s gives the same lines', async (_, bytes) => {
    expect(await partsOf('\n', bytes)).toEqual(['a', 'é']);
  });

  test('a stream is read only as far as its parts are', async () => {
    const body = new ChunkedBody('line\n'.repeat(1000), 50);
    const [first] = await (await cutter('\n'))(body);
    expect([first, body.chunksRead]).toEqual(['line', 1]);
  });

  test('a part past the limit fails', async () => {
    const cut = await cutter(',', 'tokenize', { 'camelts.limits.bufferedBody': '100' });
    const parts = await cut(new ChunkedBody('x'.repeat(1000), 10));
    expect(() => [...parts]).toThrow('camelts.limits.bufferedBody');
  });

  test('XML that is cut short fails, after the whole parts', async () => {
    const parts = (await (await cutter({ token: 'i', xml: true }))('<r><i>1</i><i>2'))[
      Symbol.iterator
    ]();
    expect(parts.next().value).toBe('<i>1</i>');
    expect(() => parts.next()).toThrow('it ends within <i>');
  });

  test.each([
    ['--'],
    [{ token: '-+|\\s', regex: true }],
    [{ token: '<i>', endToken: '</i>' }],
    [{ token: 'i', xml: true, inheritNamespaceTagName: '*' }],
  ])('%j gives the same wherever the chunks end', async (options) => {
    const cut = await cutter(options);
    const outcome = async (body) => {
      try {
        return [...(await cut(body))];
      } catch (error) {
        expect(error).toBeInstanceOf(JavaException);
        return 'malformed';
      }
    };
    const piece = fc.constantFrom(
      '-',
      'é',
      '😀',
      ' ',
      '<i>',
      '</i>',
      '<i/>',
      '<r a=">">',
      '</r>',
      '<!--',
      '-->',
      '<',
    );
    const property = fc.asyncProperty(
      fc.array(piece, { maxLength: 20 }),
      fc.integer({ min: 1, max: 9 }),
      async (pieces, size) => {
        const text = pieces.join('');
        expect(await outcome(new ChunkedBody(text, size))).toEqual(await outcome(text));
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 300 });
  });
});

describe('xtokenize', () => {
  const namespace = [{ key: 'f', value: 'u:f' }];

  test.each([
    [{ expression: '/f:feed/f:title' }, ['<title xmlns="u:f" xmlns:p="u:p">t</title>']],
    [{ expression: '//*:i', mode: 't' }, ['1', '<</i>']],
    [{ expression: '//f:t?t*', mode: 'u' }, ['t']],
    [{ expression: '//*:i', mode: 't', group: 2 }, ['<group>1<</i></group>']],
    [{ expression: '//title' }, []],
    [
      { expression: '//f:title', mode: 'w' },
      ['<?xml version="1.0"?><feed xmlns="u:f" xmlns:p="u:p"><title>t</title></feed>'],
    ],
  ])('%j', async (options, expected) => {
    expect(await partsOf({ ...options, namespace }, FEED, {}, 'xtokenize')).toEqual(expected);
  });

  test('an undeclared prefix is refused at load', async () => {
    await expect(cutter('//x:order', 'xtokenize')).rejects.toThrow('namespace');
  });
});
