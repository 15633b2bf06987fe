// Runs the chunks of dist/camelts.pack as they are needed, each with its V8 code cache.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');
const { openPack, writePack } = require('./pack.js');

const dist = path.join(__dirname, '../dist');
const filename = path.join(dist, 'camelts.pack');
const sources = openPack(filename);
if (!sources) {
  console.error(`camelts is not built yet. Run "npm install" in ${path.dirname(dist)}.`);
  process.exit(1);
}

// V8 would accept a stale cache for source of the same length, so the name holds the source's hash.
const usualCache = `${sources.details.hash}-${process.version}-${process.arch}.cache`;
// V8 refuses a cache that was made under other flags. Such a run must not overwrite the usual one.
const flags = `${process.execArgv.join(' ')}${process.env.NODE_OPTIONS ?? ''}`;
const flagsHash = [...flags].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) >>> 0, 0);
const cacheName = flags ? `${flagsHash}-${usualCache}` : usualCache;
const cacheHome =
  process.env.XDG_CACHE_HOME ||
  process.env.LOCALAPPDATA ||
  (process.env.HOME && path.join(process.env.HOME, '.cache'));
const userFolders = cacheHome ? [path.join(cacheHome, 'camelts')] : [];
let caches;
for (const name of new Set([cacheName, usualCache]))
  for (const folder of [...userFolders, dist]) caches ??= openPack(path.join(folder, name));
// Every chunk passes through the same pages, since touching new ones is much of what a read costs.
const scratch = Buffer.allocUnsafeSlow(Math.max(sources.largest, caches?.largest ?? 0));

const loaded = [];
const uncached = new Map();
const url = pathToFileURL(filename).href;

/** A package or a module of Node, as an import statement would see it. */
function external(specifier) {
  const module = require(specifier);
  if (module[Symbol.toStringTag] === 'Module') return module;
  return Object.create(module, { default: { value: module } });
}

/** A module whose functions, such as `createHash`, load it when they are first called. Any other import loads it at once. */
external.lazily = (specifier) => {
  let module;
  const forward =
    (name) =>
    (...args) =>
      (module ??= require(specifier))[name](...args);
  return new Proxy(
    {},
    {
      get: (_, name) =>
        /^(create|random|get|generate|timing)[A-Z]/.test(name)
          ? forward(name)
          : external(specifier)[name],
    },
  );
};

const later = async (number) => chunk(number);
// `import()` does not work inside a cached script, so chunks are given this module's.
const importModule = async (specifier) =>
  specifier.startsWith('node:') ? external(specifier) : import(specifier);

function chunk(number) {
  if (loaded[number]) return loaded[number];
  const source = sources.piece(number, scratch).latin1Slice();
  const cachedData = caches?.piece(number, scratch);
  const script = new Script(source, { filename: `${filename}/${number}`, cachedData });
  if (!cachedData || script.cachedDataRejected) uncached.set(number, script);
  const run = script.runInThisContext();
  return (loaded[number] = run(require, chunk, later, external, importModule, url, filename, dist));
}

/** Called once routes have run, so that the cache holds the functions that their start needs. */
function saveCodeCache() {
  if (uncached.size === 0) return;
  const pieces = Array.from(
    { length: sources.count },
    (_, number) => uncached.get(number)?.createCachedData() ?? caches?.piece(number),
  );
  uncached.clear();
  for (const folder of [dist, ...userFolders]) {
    try {
      fs.mkdirSync(folder, { recursive: true });
      writePack(path.join(folder, cacheName), {}, pieces);
      return;
    } catch {
      // A read-only folder only costs speed.
    }
  }
}

module.exports = { loadEntry: (name) => chunk(sources.details.entries[name]), saveCodeCache };
