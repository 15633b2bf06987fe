import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { watch } from 'chokidar';
import { sleep } from '../core/awaitable.js';
import { isSkippedFolder } from '../project/route-files.js';
import { findTestFiles, readSuite, type TestRequest } from './suite.js';

/** Marks the process that runs one round for a watching one. */
export const ROUND = 'CAMELTS_TEST_ROUND';

const QUIET_MS = 80;

/** Runs this command again after each save, in a new process, so that no round leaves anything behind. */
export async function watchTests(request: TestRequest, report: string | undefined): Promise<never> {
  const roots = new Set(await placesOf(request));
  const isWatched = (file: string): boolean =>
    file !== report &&
    [...roots].some((root) => {
      const parts = path.relative(root, file).split(path.sep);
      return root.startsWith(file) || !parts.some(isSkippedFolder);
    });
  const watcher = watch([...roots], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    ignored: (file) => !isWatched(path.resolve(file)),
  });
  await once(watcher, 'ready');
  for (;;) {
    const saved = new Promise((resolve) => {
      const changed = (event: string): void => {
        if (event === 'addDir') return;
        watcher.off('all', changed);
        resolve(undefined);
      };
      watcher.on('all', changed);
    });
    await runRound();
    process.stdout.write('Waiting for a save. Ctrl+C ends.\n\n');
    await saved;
    await sleep(QUIET_MS);
    for (const place of await placesOf(request).catch(() => []))
      if (!roots.has(place)) watcher.add([...roots.add(place)].slice(-1));
  }
}

async function runRound(): Promise<void> {
  const env = { ...process.env, [ROUND]: 'true' };
  const round = spawn(process.execPath, process.argv.slice(1), { env, stdio: 'inherit' });
  const end = (): void => {
    round.kill();
    process.exit(143);
  };
  process.once('SIGTERM', end);
  await once(round, 'exit');
  process.off('SIGTERM', end);
}

/** The given folders, and wherever else the tests find their routes. */
async function placesOf(request: TestRequest): Promise<string[]> {
  const given = request.paths.length > 0 ? request.paths : ['.'];
  const places = [...given, ...request.pluginFiles, ...(request.propertyFiles ?? [])].map((one) =>
    path.resolve(request.folder, one),
  );
  for (const location of findTestFiles(request)) {
    const { folder, file } = await readSuite(location, request);
    const named = [...(file?.routes ?? []), ...(file?.plugins ?? [])].map((one) =>
      path.resolve(folder, one),
    );
    places.push(folder, ...named.map((one) => (path.extname(one) ? path.dirname(one) : one)));
  }
  return places;
}
