// Resident memory over a long run of load and reloads. It should stay flat.
// Usage, after a build: node bench/soak.mjs [minutes, 10 by default] [reloads, 500]
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { everydayRoutes, INVOICE } from './everyday-routes.mjs';
import {
  call,
  CAMELTS,
  requestsPerSecond,
  residentMegabytes,
  scratchFolder,
  withServer,
} from './support.mjs';

const [minutes = 10, reloads = 500] = process.argv.slice(2).map(Number);
const folder = scratchFolder({ 'routes.yaml': everydayRoutes(9), 'invoice.json': INVOICE });

await withServer(CAMELTS, ['routes.yaml', '--dev'], folder, async ({ origin, pid }) => {
  const sizes = [];
  async function saveAgainAndAgain() {
    const began = Date.now();
    for (let save = 1; save <= reloads; save++) {
      fs.writeFileSync(path.join(folder, 'routes.yaml'), everydayRoutes(9, `Save ${save}`));
      await sleep(Math.max(0, began + (save * minutes * 60_000) / reloads - Date.now()));
      for (let tries = 0; (await call(`${origin}/ready`)) !== `Save ${save}`; tries++) {
        if (tries > 500) throw new Error('A save took no effect.');
        await sleep(20);
      }
      if (save % Math.ceil(reloads / 10) === 0) sizes.push(Math.round(residentMegabytes(pid)));
    }
  }
  const load = requestsPerSecond(
    `${origin}/json`,
    Math.round(minutes * 60),
    path.join(folder, 'invoice.json'),
  );
  const [rate] = await Promise.all([load, saveAgainAndAgain()]);
  console.log(`${Math.round(rate)} requests/s with no failure, across ${reloads} reloads.`);
  console.log(`Resident MB after each tenth: ${sizes.join(' ')}`);
});
