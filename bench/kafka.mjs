// Copies records from one Kafka topic to another, on a node that it starts itself (needs Java and Maven).
// Usage: node bench/kafka.mjs [records] [command that runs the route file appended to it in Camel...]
// The first fifth of the records warms up. Camel runs with its default lingerMs, and with 0.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Consumer, Producer, stringSerializers } from '@platformatic/kafka';
import { createJiti } from 'jiti';
import { CAMELTS, scratchFolder } from './support.mjs';

const LONGEST_RUN_MS = 60_000;
const [count = '50000', ...camel] = process.argv.slice(2);
const records = Number(count);
if (!Number.isInteger(records) || records < 100) throw new Error('Give at least 100 records.');

const jiti = createJiti(import.meta.url);
const { prepareKafka } = await jiti.import('../test/systems/support/kafka.ts');
const { startServer } = await jiti.import('../test/systems/support/servers.ts');
const folder = scratchFolder();
const { command, args, port, brokers } = await prepareKafka(folder);
const server = await startServer(command, args, { port });
const client = { clientId: 'bench', bootstrapBrokers: [brokers], retries: 200, retryDelay: 250 };
const producer = new Producer({ ...client, serializers: stringSerializers });
const watcher = new Consumer({ ...client, groupId: 'bench' });

async function create(topic) {
  const request = { topics: [topic], autocreateTopics: true };
  await producer.metadata(request).catch(() => sleep(1000).then(() => producer.metadata(request)));
}

async function seed() {
  await create('in');
  const value = JSON.stringify({ currency: 'EUR', amount: '125.00', text: 'x'.repeat(200) });
  for (let sent = 0; sent < records; sent += 1000) {
    const length = Math.min(1000, records - sent);
    const record = (_, index) => ({ topic: 'in', key: `${sent + index}`, value });
    await producer.send({ messages: Array.from({ length }, record) });
  }
}

async function sizeOf(topic) {
  const ends = (await watcher.listOffsets({ topics: [topic] })).get(topic);
  return ends.reduce((sum, end) => sum + Number(end), 0);
}

async function measure(label, [program, ...flags], query = '') {
  const topic = label.replace(/\W+/g, '-');
  const file = path.join(folder, `${topic}.yaml`);
  const uri = `kafka:in?brokers=${brokers}&groupId=${topic}&autoOffsetReset=earliest`;
  const steps = [{ to: `kafka:${topic}?brokers=${brokers}${query}` }];
  fs.writeFileSync(file, JSON.stringify([{ from: { uri, steps } }]));
  await create(topic);
  const child = spawn(program, [...flags, file], { stdio: 'ignore', detached: true });
  const exited = once(child, 'exit');
  try {
    const deadline = Date.now() + 3 * LONGEST_RUN_MS;
    let warm;
    let copied = 0;
    while (copied < records && !(warm && performance.now() - warm.time > LONGEST_RUN_MS)) {
      if (child.exitCode !== null || Date.now() > deadline) throw new Error(`${label} stalled.`);
      await sleep(100);
      copied = await sizeOf(topic);
      if (copied >= records / 5) warm ??= { copied, time: performance.now() };
    }
    if (copied > records) throw new Error(`${label} wrote ${copied} records, not ${records}.`);
    const rate = ((copied - warm.copied) * 1000) / (performance.now() - warm.time);
    console.log(`${label}: ${Math.round(rate)} records/s (${copied} copied)`);
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    await exited;
  }
}

try {
  await seed();
  const camelts = [...CAMELTS, 'run'];
  // The broker's own JVM must be warm too, or whoever runs first pays for it.
  await measure('warm-up of the broker', camelts);
  await measure('camelts', camelts);
  if (camel.length > 0) {
    await measure('Camel, lingerMs=0', camel, '&lingerMs=0');
    await measure('Camel, defaults', camel);
  }
} finally {
  await Promise.all([producer.close(), watcher.close()]);
  await server.stop();
}
