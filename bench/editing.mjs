// How soon a save takes effect, and how the time of `validate` grows with the number of routes.
// Usage, after a build: node bench/editing.mjs
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { everydayRoutes } from './everyday-routes.mjs';
import { call, CAMELTS, LAUNCHER, median, scratchFolder, withServer } from './support.mjs';

const folder = scratchFolder({ 'routes.yaml': everydayRoutes(9) });

const delays = await withServer(CAMELTS, ['routes.yaml', '--dev'], folder, async ({ origin }) => {
  const found = [];
  for (let save = 0; save < 15; save++) {
    await sleep(300);
    const began = performance.now();
    fs.writeFileSync(path.join(folder, 'routes.yaml'), everydayRoutes(9, `Save ${save}`));
    while ((await call(`${origin}/ready`)) !== `Save ${save}`) {
      if (performance.now() - began > 10_000) throw new Error('The save took no effect.');
      await sleep(2);
    }
    found.push(performance.now() - began);
  }
  return found;
});
console.log(
  `A save takes effect in ${Math.round(median(delays))} ms; the slowest of 15 took ${Math.round(Math.max(...delays))} ms.`,
);

const route = (n) => `- route:
    id: route-${n}
    from:
      uri: direct:step-${n}
      steps:
        - setHeader:
            name: count
            simple: "\${header.count}/${n}"
        - log: "At ${n}: \${body}"
        - to: direct:step-${n >> 1}
`;
for (const count of [1000, 10_000]) {
  fs.writeFileSync(
    path.join(folder, 'many.yaml'),
    Array.from({ length: count }, (_, n) => route(n)).join(''),
  );
  const times = Array.from({ length: 3 }, () => {
    const began = performance.now();
    execFileSync(process.execPath, [LAUNCHER, 'validate', 'many.yaml'], {
      cwd: folder,
      env: { NODE_OPTIONS: process.env.NODE_OPTIONS },
    });
    return performance.now() - began;
  });
  console.log(`${count} routes validate in ${Math.round(median(times))} ms.`);
}
