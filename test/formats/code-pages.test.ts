import { expect, test } from 'vitest';
import { encode } from '../../src/core/charsets.js';
import { startSteps } from '../support/routes.js';

const READERS = [
  [{ unmarshal: { csv: {} } }, (text) => `id,name\n1,${text}\n`],
  [{ unmarshal: { csv: { lazyLoad: true } } }, (text) => `id,name\n1,${text}\n`],
  [{ unmarshal: { json: {} } }, (text) => `["${text}"]`],
  [{ unmarshal: { yaml: {} } }, (text) => `- "${text}"`],
  [{ unmarshal: { jacksonXml: {} } }, (text) => `<a><b>${text}</b></a>`],
  [{ setBody: { xpath: '/a/text()' } }, (text) => `<a>${text}</a>`],
];
const FOREIGN = {
  'windows-1251': ['Да', 'Уфа', 'г. Омск'],
  GBK: ['北京', '上海', '男'],
  Big5: ['台灣銀行股份有限公司'],
  'EUC-KR': ['서울'],
  Shift_JIS: ['東京とカタカナ', 'カナ', '頑固'],
  'windows-1253': ['Αθήνα'],
  'windows-1250': ['Wrocław', 'Łódź'],
};
const WESTERN = [
  'Größe',
  'äöüß',
  'ação',
  'créée',
  'Það þú',
  '« é »',
  '5 m³/h ±½°',
  '¿Qué? ¡Él!',
  '“Å” – ø…',
  '£¥€',
  'çà',
  'œuvre Šiška',
];

test.each(READERS)(
  '%j reads Western text, and refuses other code pages',
  async (step, fileWith) => {
    const { ask } = await startSteps([step, { marshal: { json: {} } }]);
    for (const text of WESTERN)
      expect(await ask(encode(fileWith(text), 'windows-1252'))).toContain(text);
    for (const [charset, texts] of Object.entries(FOREIGN))
      for (const text of texts)
        await expect(ask(encode(fileWith(text), charset)), text).rejects.toThrow(
          'neither UTF-8 nor Windows-1252',
        );
  },
);

test.each(READERS.slice(0, 5))(
  '%j does not garble what is wrongly said to be UTF-8',
  async (step, fileWith) => {
    const { ask } = await startSteps([step, { marshal: { json: {} } }]);
    await expect(
      ask(encode(fileWith('René'), 'latin1'), { CamelCharsetName: 'UTF-8' }),
    ).rejects.toThrow('CamelCharsetName');
  },
);

test('streamed UTF-8 with a stray byte fails, where it would come out garbled', async () => {
  const { ask } = await startSteps([READERS[1][0], { marshal: { json: {} } }]);
  const bytes = Buffer.concat([Buffer.from('Größe,Zoë,'), Buffer.of(0xe9, 10)]);
  await expect(ask(bytes)).rejects.toThrow('UTF-8 in part');
});

test('YAML may end its lines with CR', async () => {
  const { ask } = await startSteps([{ unmarshal: { yaml: {} } }]);
  expect(await ask('a: x\rb: z\r')).toBe('{a=x, b=z}');
});
