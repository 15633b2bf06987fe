// Messages a second through csv, jsonpath, xpath, XSD validation and Groovy, once warmed up.
// Usage, after a build: node bench/data.mjs [--only=CASE,...] [seconds a round, 5 by default] [rounds, 3] [command that starts Camel]
// The command is given `run routes.yaml --port N`, and the ratio to it is printed too.
import fs from 'node:fs';
import path from 'node:path';
import { CAMELTS, median, scratchFolder, withServer } from './support.mjs';

// Each request repeats the work, so that HTTP is a small part of what is measured.
const REPEATS = 200;
const WARM_UP_ROUNDS = 3;

const LINES = Array.from({ length: 20 }, (_, at) => ({ sku: `S${at}`, qty: at + 1, price: 2.5 }));
const JSON_ORDER = JSON.stringify({ id: 7, lines: LINES });
const CSV_ORDER = LINES.map((line) => `${Object.values(line).join(',')}\n`).join('');
const XML_ORDER = `<order id="7">${LINES.map(
  ({ sku, qty, price }) => `<line sku="${sku}"><qty>${qty}</qty><price>${price}</price></line>`,
).join('')}</order>`;

const SCHEMA = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="order"><xs:complexType>
    <xs:sequence><xs:element name="line" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence>
        <xs:element name="qty" type="xs:positiveInteger"/><xs:element name="price" type="xs:decimal"/>
      </xs:sequence>
      <xs:attribute name="sku" type="xs:token" use="required"/>
    </xs:complexType></xs:element></xs:sequence>
    <xs:attribute name="id" type="xs:int"/>
  </xs:complexType></xs:element>
</xs:schema>`;

const GROOVY = 'new groovy.json.JsonSlurper().parseText(body).lines.sum { it.qty * it.price }';

/** `reply` is how the answer ends. */
const CASES = {
  csv: { body: CSV_ORDER, step: { unmarshal: { csv: {} } }, reply: '[S19, 20, 2.5]]' },
  jsonpath: {
    body: JSON_ORDER,
    step: { setBody: { jsonpath: '$.lines[?(@.qty > 18)].sku' } },
    reply: '[S18, S19]',
  },
  xpath: {
    body: XML_ORDER,
    step: { setBody: { xpath: { expression: '//line[qty > 18]/@sku', resultType: 'String' } } },
    reply: 'S18',
  },
  xsd: { body: XML_ORDER, step: { to: 'validator:order.xsd' }, reply: '</order>' },
  groovy: { body: JSON_ORDER, step: { setBody: { groovy: GROOVY } }, reply: '525.0' },
};

// The text alternates by a trailing space, since camelts keeps the XML tree of an unchanged body.
const routeOf = ([name, { step }]) => ({
  from: {
    uri: `platform-http:/${name}`,
    steps: [
      { convertBodyTo: { type: 'String' } },
      { setProperty: { name: 'plain', simple: '${body}' } },
      { setProperty: { name: 'padded', simple: { expression: '${body}\n', trim: false } } },
      {
        loop: {
          constant: `${REPEATS / 2}`,
          steps: ['padded', 'plain'].flatMap((text) => [
            { setBody: { exchangeProperty: text } },
            step,
          ]),
        },
      },
      { convertBodyTo: { type: 'String' } },
    ],
  },
});

const args = process.argv.slice(2);
const names = args[0]?.startsWith('--only=')
  ? args.shift().slice('--only='.length).split(',')
  : Object.keys(CASES);
if (!names.every((name) => Object.hasOwn(CASES, name)))
  throw new Error(`The cases are ${Object.keys(CASES).join(', ')}.`);
const [seconds = 5, rounds = 3] = args.slice(0, 2).map(Number);
const camel = args.slice(2).map((word) => (fs.existsSync(word) ? path.resolve(word) : word));
if (!(seconds > 0 && Number.isInteger(rounds) && rounds > 0))
  throw new Error('Seconds and rounds are positive numbers.');
const ready = { from: { uri: 'platform-http:/ready', steps: [{ setBody: { constant: 'yes' } }] } };
const folder = scratchFolder({
  'order.xsd': SCHEMA,
  'routes.yaml': JSON.stringify([...Object.entries(CASES).map(routeOf), ready]),
});

async function call(origin, name) {
  const { body, reply } = CASES[name];
  const text = await (await fetch(`${origin}/${name}`, { method: 'POST', body })).text();
  if (!text.endsWith(reply)) throw new Error(`${name} replied "${text.slice(-200)}".`);
}

async function rate(origin, name) {
  const began = performance.now();
  let count = 0;
  for (; performance.now() - began < seconds * 1000; count += REPEATS) await call(origin, name);
  return (count * 1000) / (performance.now() - began);
}

/** The median rate of each case, with one request at a time. */
function measure(command, flags = []) {
  return withServer(command, ['routes.yaml', ...flags], folder, async ({ origin }) => {
    const medians = {};
    for (const name of names) {
      const rates = [];
      for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++)
        rates.push(await rate(origin, name));
      medians[name] = median(rates.slice(WARM_UP_ROUNDS));
    }
    return medians;
  });
}

const own = await measure(CAMELTS, ['--host=127.0.0.1']);
const other = camel.length > 0 ? await measure(camel) : undefined;
console.table(
  names.map((name) => ({
    case: name,
    'camelts, messages/s': Math.round(own[name]),
    ...(other && {
      'Camel, messages/s': Math.round(other[name]),
      ratio: Number((own[name] / other[name]).toFixed(2)),
    }),
  })),
);
