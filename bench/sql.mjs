// SQL inserts a second into PostgreSQL: one statement a message, and as a batch.
// Usage, after a build: node bench/sql.mjs [rows, 20000] [command that runs a route file in Camel...]
// The route file is added to that command. PGHOST, PGPORT, PGDATABASE, PGUSER and PGPASSWORD choose the server.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { CAMELTS, scratchFolder } from './support.mjs';

const [count = '20000', ...camel] = process.argv.slice(2);
const rows = Number(count);
const {
  PGHOST = '127.0.0.1',
  PGPORT = '5432',
  PGDATABASE = 'postgres',
  PGUSER = 'postgres',
  PGPASSWORD = '',
} = process.env;
const TABLE = `bench_inserts_${process.pid}`;
const CLI = [...CAMELTS, 'run'];
const ROUNDS = 3;

const insert = (mode) =>
  `sql:insert into ${TABLE} (mode, id, name) values ('${mode}', :#id, :#name)`;
const MODES = {
  single: [{ split: { simple: '${body}', steps: [{ to: insert('single') }] } }],
  batch: [{ to: `${insert('batch')}?batch=true` }],
};

// One pooled connection on both sides; this class needs nothing beyond PostgreSQL's own driver.
const source = {
  name: 'db',
  type: 'org.postgresql.ds.PGPoolingDataSource',
  properties: {
    url: `jdbc:postgresql://${PGHOST}:${PGPORT}/${PGDATABASE}`,
    user: PGUSER,
    password: PGPASSWORD,
  },
};
const round = Object.values(MODES).flatMap((steps) => [
  { to: `sql:select n as id, concat('name ', n) as name from generate_series(1, ${rows}) n` },
  ...steps,
]);
const routes = [
  { beans: [source] },
  { from: { uri: `timer:go?repeatCount=${ROUNDS}&period=1&delay=0`, steps: round } },
];

const client = new pg.Client({
  host: PGHOST,
  port: Number(PGPORT),
  database: PGDATABASE,
  user: PGUSER,
  password: PGPASSWORD,
});
await client.connect();
const folder = scratchFolder({ 'route.yaml': JSON.stringify(routes) });
const file = path.join(folder, 'route.yaml');

/** Rows a second in the last round, which is warm, by the server's own clock. */
async function measure([command, ...args]) {
  // Unlogged, so that the figure is the runner's and not the disk's.
  await client.query(
    `create unlogged table ${TABLE} (seq serial, mode text, id int, name text, at timestamptz default clock_timestamp())`,
  );
  const child = spawn(command, [...args, file], { cwd: folder, stdio: 'ignore', detached: true });
  const exited = once(child, 'exit');
  const perRound = rows * Object.keys(MODES).length;
  const number = async (text) => Number((await client.query(text)).rows[0].n);
  try {
    const deadline = Date.now() + 600_000;
    while (
      (await number(`select last_value as n from ${TABLE}_seq_seq`)) < ROUNDS * perRound ||
      (await number(`select count(*) as n from ${TABLE}`)) < ROUNDS * perRound
    ) {
      assert(child.exitCode === null && Date.now() < deadline, `${command} did not finish`);
      await sleep(250);
    }
    const { rows: found } = await client.query(
      `select mode, count(distinct id) as n, extract(epoch from max(at) - min(at)) as seconds
       from ${TABLE} where seq > ${(ROUNDS - 1) * perRound} group by mode`,
    );
    for (const { n } of found) assert.equal(Number(n), rows);
    return Object.fromEntries(found.map(({ mode, seconds }) => [mode, Math.round(rows / seconds)]));
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    await exited;
    await client.query(`drop table ${TABLE}`);
  }
}

try {
  console.log(`Inserts a second, ${rows} rows:`);
  console.table({
    camelts: await measure(CLI),
    ...(camel.length > 0 && { Camel: await measure(camel) }),
  });
} finally {
  await client.end();
}
