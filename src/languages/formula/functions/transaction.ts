import { randomInt, randomUUID } from 'node:crypto';
import { toText } from '../../../core/convert.js';
import { noteValueRead } from '../../../support/params/secrecy.js';
import { parameterText } from '../../../support/params/values.js';
import { isMap } from '../../../core/java/maps.js';
import { declare } from '../declare.js';
import { Fault } from '../fault.js';
import { integer } from '../kinds.js';

// The widest range that randomInt draws from.
const MOST_CHOICES = 2 ** 48 - 1;

function choicesBetween(least: number, most: number): number {
  const choices = most - least + 1;
  if (choices < 1) throw new Fault('"least" is more than "most".');
  if (choices > MOST_CHOICES) throw new Fault(`the range holds more than ${MOST_CHOICES} numbers.`);
  return choices;
}

export const transactionFunctions = [
  declare({
    name: 'GET_BODY',
    summary: 'The body of the message, as text.',
    parameters: {},
    examples: [{ formula: 'GET_BODY()', given: { body: 'ping' }, gives: 'ping' }],
    run(_, { exchange }) {
      const { body } = exchange;
      const isTree = Array.isArray(body) || isMap(body);
      const text = isTree ? parameterText(body) : toText(body, exchange);
      noteValueRead(exchange, text);
      return text;
    },
  }),
  declare({
    name: 'GENERATE_GUID',
    summary: 'A new random UUID.',
    parameters: {},
    bare: [],
    examples: [
      {
        formula: 'GENERATE_GUID',
        gives: '7d0f6c1e-52b4-4c0a-9b57-0e3a1f8d2c64',
        like: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/,
      },
    ],
    run: () => randomUUID(),
  }),
  declare({
    name: 'RANDOM',
    summary: 'A random whole number, both ends included. Also written `RANDOM[1,6]`.',
    parameters: { least: integer, most: integer },
    spelling: 'brackets',
    examples: [{ formula: 'RANDOM(1,6)', gives: '4', like: /^[1-6]$/ }],
    check({ least, most }) {
      if (least !== undefined && most !== undefined) choicesBetween(least, most);
      return undefined;
    },
    run: ({ least, most }) => least + randomInt(choicesBetween(least, most)),
  }),
];
