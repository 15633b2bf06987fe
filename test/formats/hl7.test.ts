import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Hl7Message } from '../../src/support/hl7/message.js';
import { startSteps } from '../support/routes.js';

const HEAD = 'MSH|^~\\&|LAB|NORTH|WARD|SOUTH|20260101||ORU^R01|42|P|2.5';
const SEGMENTS = [HEAD, 'PID|1||7~8^^^A&B||Ré\\T\\Co^Ann', 'OBX|1||||low', 'OBX|2||||high'];
const RESULT = `${SEGMENTS.join('\r')}\r`;
const READ = { unmarshal: { hl7: {} } };

describe('hl7', () => {
  it.each([
    ['CR', RESULT],
    ['LF', SEGMENTS.join('\n')],
    ['CR LF, a BOM and empty lines', Buffer.from(`\ufeff${SEGMENTS.join('\r\n\r\n')}`)],
    ['mixed line ends', `${SEGMENTS.join('\n')}\r\n`],
    ['spaces after the header', RESULT.replace('\r', '  \r')],
    ['Windows-1252', Buffer.from(RESULT, 'latin1')],
    ['UTF-16', Buffer.from(`\ufeff${RESULT}`, 'utf16le')],
  ])('reads a message saved with %s', async (_, body) => {
    const { send } = await startSteps([READ, { marshal: { hl7: {} } }]);
    const exchange = await send(body);
    expect(`${exchange.body}`).toBe(RESULT);
    expect(exchange.headers.get('CamelHL7TriggerEvent')).toBe('R01');
  });

  it('writes in the character set of MSH-18', async () => {
    const { send } = await startSteps([{ marshal: { hl7: {} } }]);
    const text = `${HEAD}||||||8859/1\rPID|é\r`;
    expect((await send(text)).body).toEqual(Buffer.from(text, 'latin1'));
  });

  it.each([
    ['PID-5', 'Ré&Co'],
    ['/.PID-3(1)-4-2', 'B'],
    ['/PATIENT_RESULT/PATIENT/PID-5-2', 'Ann'],
    ['OBX(1)-5', 'high'],
    ['MSH-2', '^~\\&'],
    ['MSH-10', '42'],
    ['PID-30', null],
  ])('finds %s', async (hl7terser, value) => {
    const { ask } = await startSteps([{ setBody: { hl7terser } }]);
    expect(await ask(RESULT)).toBe(value);
  });

  it.each([
    ['PID|1', 'starts with an MSH'],
    [`${HEAD}\rstray text`, 'Segment 2'],
    [HEAD.replace('2.5', ''), 'MSH-12'],
  ])('says what is wrong with %j', async (body, cause) => {
    await expect((await startSteps([READ])).ask(body)).rejects.toThrow(cause);
  });

  it('acknowledges, with AE while a failure is handled', async () => {
    const plain = await startSteps([READ, { setBody: { simple: '${body.generateACK()}' } }]);
    expect(await plain.ask(RESULT)).toMatch(/^MSH\|\^~\\&\|WARD\|SOUTH\|LAB\|.*\rMSA\|AA\|42\r$/);
    const method = { beanType: 'org.apache.camel.component.hl7.AckExpression', method: 'evaluate' };
    const doTry = {
      steps: [{ throwException: { exceptionType: 'java.lang.Exception', message: 'a|b' } }],
      doCatch: [{ exception: ['java.lang.Exception'], steps: [{ transform: { method } }] }],
    };
    const failing = await startSteps([{ doTry }]);
    expect(await failing.ask(RESULT)).toMatch(/\rMSA\|AE\|42\rERR\|\|\|207.*a\\F\\b\|E\r$/);
  });

  it('carries any text through a field unchanged', () => {
    const texts = fc.string({ unit: 'binary-ascii', minLength: 1 });
    const property = fc.property(texts, (text) => {
      const reply = Hl7Message.parse(RESULT).acknowledge('AE', { text }).encode();
      expect(Hl7Message.parse(reply).valueAt({ segment: 'MSA', field: 3 })).toBe(text);
    });
    fc.assert(property, { seed: 8 });
  });
});
