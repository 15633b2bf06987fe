// Start-up and throughput of XML and of the REST DSL, against the same routes in YAML on platform-http.
// Usage, after a build: node bench/xml-rest.mjs [seconds of load a round, 5 by default] [rounds, 5]
import { CAMELTS, call, median, requestsPerSecond, scratchFolder, withServer } from './support.mjs';

const STARTS_PER_ROUND = 4;
const PATH = '/orders/7';
const REPLY = 'Order 7';

const YAML_STEPS = `    steps:
      - setHeader: {name: kind, constant: Order}
      - setBody: {simple: "\${header.kind} \${header.id}"}`;
const XML_STEPS = `<setHeader name="kind"><constant>Order</constant></setHeader>
  <setBody><simple>\${header.kind} \${header.id}</simple></setBody>`;

/** The first is the one that the others are compared with. */
const VARIANTS = {
  'platform-http.yaml': `- from:\n    uri: platform-http:/orders/{id}\n${YAML_STEPS}`,
  'platform-http.xml': `<route><from uri="platform-http:/orders/{id}"/>${XML_STEPS}</route>`,
  'rest.yaml': `- rest: {path: /orders, get: [{path: "/{id}", to: "direct:order"}]}
- from:\n    uri: direct:order\n${YAML_STEPS}`,
  'rest.xml': `<camel><rest path="/orders"><get path="/{id}"><to uri="direct:order"/></get></rest>
  <route><from uri="direct:order"/>${XML_STEPS}</route></camel>`,
};

const [seconds = 5, rounds = 5] = process.argv.slice(2).map(Number);
if (![seconds, rounds].every((value) => Number.isInteger(value) && value > 0))
  throw new Error('Seconds and rounds are whole numbers.');
const folder = scratchFolder(VARIANTS);

function serving(file, use) {
  async function checked({ origin, startMs }) {
    const reply = await call(origin + PATH);
    if (reply !== REPLY) throw new Error(`${file} replied "${reply}".`);
    return use(origin + PATH, startMs);
  }
  return withServer(CAMELTS, [file, '--host=127.0.0.1'], folder, checked, PATH);
}

const results = Object.keys(VARIANTS).map((file) => ({ file, starts: [], rates: [] }));

// In turns, so that a slow spell of the machine hits all variants alike.
for (let round = 0; round < rounds; round++) {
  for (const { file, starts, rates } of results) {
    await serving(file, async (url) => {
      await requestsPerSecond(url, 1);
      rates.push(await requestsPerSecond(url, seconds));
    });
    for (let count = 0; count < STARTS_PER_ROUND; count++)
      starts.push(await serving(file, (_, elapsed) => elapsed));
  }
}

const [base] = results;
const change = (own, other) => `${((median(own) / median(other) - 1) * 100).toFixed(1)}%`;
console.table(
  results.map(({ file, starts, rates }) => ({
    routes: file,
    'first reply (ms)': Math.round(median(starts)),
    'start change': change(starts, base.starts),
    'requests/s': Math.round(median(rates)),
    'rate change': change(rates, base.rates),
  })),
);
