// The routes and payload of the everyday workloads.

/** About 1 KB of JSON, with one secret. */
export const INVOICE = JSON.stringify({
  number: 'INV-2041',
  amount: 640,
  buyer: { name: 'North Shop', region: 'EU', token: 'not-for-logs' },
  items: Array.from({ length: 17 }, (_, n) => ({
    code: `ITEM-${n}`,
    count: n + 2,
    text: 'boxed goods',
  })),
});

const route = (uri, ...steps) => ({ route: { from: { uri, steps } } });
const asText = { convertBodyTo: { type: 'String' } };
const queue = (constant) => [{ setHeader: { name: 'queue', constant } }];

export function everydayRoutes(upstreamPort, greeting = 'Welcome') {
  const isLarge = "${body[amount]} > 500 && ${body[buyer][region]} == 'EU'";
  const isKept = { simple: "${header.mark} == 'x'", steps: [{ to: 'direct:keep' }] };
  const eachLine = [
    { setHeader: { name: 'mark', simple: '${body.substring(0, 1)}' } },
    { filter: isKept },
  ];
  return JSON.stringify([
    route('platform-http:/ready', { setBody: { constant: greeting } }),
    route('platform-http:/template', { setBody: { simple: 'Welcome, ${header.guest}' } }),
    route(
      'platform-http:/json',
      { unmarshal: { json: {} } },
      {
        choice: {
          when: [{ simple: isLarge, steps: queue('audit') }],
          otherwise: { steps: queue('direct') },
        },
      },
      { marshal: { json: {} } },
    ),
    route(
      'platform-http:/proxy',
      { removeHeaders: { pattern: '*' } },
      { to: `http://127.0.0.1:${upstreamPort}/?bridgeEndpoint=true` },
    ),
    route('platform-http:/logged', asText, { log: 'Invoice ${body}' }),
    route(
      'platform-http:/lines',
      asText,
      { split: { tokenize: '\n', streaming: true, steps: eachLine } },
      { setBody: { simple: '${variable.global:kept}' } },
    ),
    route('direct:keep', {
      setVariable: { name: 'global:kept', simple: '${header.mark}/${body}' },
    }),
    route(
      'file:inbox?initialDelay=0&delay=20&delete=true',
      { setBody: { simple: '${file:name} ${body}' } },
      { to: 'file:outbox' },
    ),
  ]);
}
