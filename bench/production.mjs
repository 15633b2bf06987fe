// What metrics cost, and what a second worker gives on a route that is bound by the processor.
// Usage, after a build: node bench/production.mjs [seconds of load a round, 1 by default] [rounds, 20]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { LAUNCHER, median, requestsPerSecond, scratchFolder } from './support.mjs';

const FILES = {
  // As little work as a route can do, so that the share of metrics is at its largest.
  'light.yaml': `- from:
    uri: platform-http:/work
    steps:
      - setBody: {simple: "Order \${header.id}"}`,
  'heavy.yaml': `- from:
    uri: platform-http:/work
    steps:
      - loop:
          constant: 2000
          steps:
            - setHeader: {name: text, simple: "\${header.id} \${exchangeProperty.CamelLoopIndex}"}
      - setBody: {simple: "Order \${header.id}"}`,
};

const COMPARISONS = [
  ['Metrics', 'light.yaml', [], ['--management-port=0']],
  ['Two workers', 'heavy.yaml', [], ['--workers=2']],
];

const [seconds = 1, rounds = 20] = process.argv.slice(2).map(Number);
if (![seconds, rounds].every((value) => Number.isInteger(value) && value > 0))
  throw new Error('Seconds and rounds are whole numbers.');
const folder = scratchFolder(FILES);

/** Runs a file until `use` ends, which gets the warmed-up URL and gives the count of requests sent. */
async function withRoute(file, flags, use) {
  const fixed = ['--port=0', '--host=127.0.0.1', `--max-seconds=${2 * seconds * rounds + 60}`];
  const child = spawn(process.execPath, [LAUNCHER, 'run', file, ...fixed, ...flags], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'exit');
  try {
    const started = flags.includes('--workers=2') ? 'Running 2' : 'Started 1';
    let log = '';
    await new Promise((resolve, reject) => {
      child.stdout.on('data', (text) => (log += text).includes(started) && resolve());
      void ended.then(() => reject(new Error(`It did not start:\n${log}`)));
    });
    const url = `${/Listening on ([\w:/.]+)/.exec(log)[1]}/work?id=7`;
    if ((await (await fetch(url)).text()) !== 'Order 7') throw new Error('The reply is wrong.');
    await requestsPerSecond(url, 2);
    const sent = await use(url);
    const management = /Management on (http:\/\/[\d.]+:\d+)/.exec(log)?.[1];
    const metrics = management && (await (await fetch(`${management}/observe/metrics`)).text());
    if (metrics && !(/^camel_exchanges_total\S+ (\d+)/m.exec(metrics)?.[1] > sent * 0.9))
      throw new Error('The metrics missed requests.');
  } finally {
    child.kill();
    await ended;
  }
}

for (const [title, file, without, withIt] of COMPARISONS) {
  const [before, after] = [[], []];
  const sentIn = (rates) => rates.reduce((sum, rate) => sum + rate * seconds, 0);
  // Both run at once and take short turns, so that a slow spell of the machine hits them alike.
  await withRoute(file, without, async (plain) => {
    await withRoute(file, withIt, async (changed) => {
      for (let round = 0; round < rounds; round++) {
        before.push(await requestsPerSecond(plain, seconds));
        after.push(await requestsPerSecond(changed, seconds));
      }
      return sentIn(after);
    });
    return sentIn(before);
  });
  const ratios = after.map((rate, round) => rate / before[round]);
  const spread = `${Math.min(...ratios).toFixed(3)} to ${Math.max(...ratios).toFixed(3)}`;
  console.log(
    `${title}: ${median(before).toFixed(0)} requests/s without, ${median(after).toFixed(0)} with; ${median(ratios).toFixed(3)} times (${spread})`,
  );
}
