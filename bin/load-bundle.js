// Runs dist/camelts.cjs with a V8 code cache, which saves a third of the start.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const dist = path.join(__dirname, '../dist');
const filename = path.join(dist, 'camelts.cjs');

function readIfThere(file, encoding) {
  try {
    return fs.readFileSync(file, encoding);
  } catch {
    return undefined;
  }
}

const source = readIfThere(filename, 'latin1');
if (source === undefined) {
  console.error(`camelts is not built yet. Run "npm install" in ${path.dirname(dist)}.`);
  process.exit(1);
}

// V8 would accept a stale cache for source of the same length, so the name holds the source's hash.
const cacheName = `${source.slice(3, 19)}-${process.version}-${process.arch}.cache`;
const userCache = () =>
  path.join(
    process.env.XDG_CACHE_HOME || path.join(require('node:os').homedir(), '.cache'),
    'camelts',
  );
const cachedData =
  readIfThere(path.join(dist, cacheName)) ?? readIfThere(path.join(userCache(), cacheName));
const script = new Script(source, { filename, cachedData });
let isCached = cachedData !== undefined && !script.cachedDataRejected;

/** Called once routes have run, so that the cache holds the functions that a start needs. */
function saveCodeCache() {
  for (const folder of isCached ? [] : [dist, userCache()]) {
    try {
      const staged = path.join(folder, `${cacheName}.${process.pid}`);
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(staged, script.createCachedData());
      fs.renameSync(staged, path.join(folder, cacheName));
      break;
    } catch {
      // A read-only folder only costs speed.
    }
  }
  isCached = true;
}

const bundle = { exports: {} };
// `import()` does not work inside a cached script, so the bundle is given this module's.
const importModule = (specifier) => import(specifier);
script.runInThisContext()(
  bundle,
  createRequire(filename),
  importModule,
  pathToFileURL(filename).href,
  filename,
  dist,
);

module.exports = { api: bundle.exports, saveCodeCache };
