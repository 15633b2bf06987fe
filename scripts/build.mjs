// Bundles the source into the chunks of dist/camelts.pack, and runs it once to fill V8's code cache.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { commonChunk } from './build/common-chunk.mjs';
import { trimLibraries } from './build/trim-libraries.mjs';
import { asFunction } from './build/link.mjs';
import { warmUp } from './build/warm-up.mjs';

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, 'dist');
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

// Only what every start needs is bundled; the rest loads from node_modules when a route asks.
const BUNDLED = ['chalk', 'commander', 'dot-properties', 'fastify', 'pino', 'saxes', 'yaml', 'zod'];
const external = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).filter(
  (name) => !BUNDLED.includes(name),
);

const { outputFiles } = await build({
  absWorkingDir: root,
  entryPoints: { main: './src/cli/main.ts', library: './src/index.ts' },
  outdir: dist,
  bundle: true,
  splitting: true,
  write: false,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  external,
  plugins: [commonChunk, trimLibraries],
  // The same code as ES modules, less a look at the environment for every token.
  alias: { yaml: './node_modules/yaml/browser/index.js' },
  define: { 'import.meta.url': '__url' },
  minifyWhitespace: true,
  minifySyntax: true,
  legalComments: 'eof',
  logLevel: 'warning',
});

const numbers = new Map(
  outputFiles.map((file, number) => [`./${path.basename(file.path)}`, number]),
);
const chunks = outputFiles.map(({ text }) =>
  Buffer.from(asFunction(text, (specifier) => numbers.get(specifier))),
);
const hash = createHash('sha256').update(Buffer.concat(chunks)).digest('hex').slice(0, 16);
const entries = { main: numbers.get('./main.js'), library: numbers.get('./library.js') };

fs.mkdirSync(dist, { recursive: true });
for (const name of fs.readdirSync(dist))
  if (name.endsWith('.cache')) fs.rmSync(path.join(dist, name));
const require = createRequire(import.meta.url);
require('../bin/pack.js').writePack(path.join(dist, 'camelts.pack'), { hash, entries }, chunks);

// Programs import the same bundle. The names are spelt out, so that `import {...}` finds them.
const library = require('../bin/load-bundle.js').loadEntry('library');
const lines = Object.keys(library).map((name) => `exports.${name} = library.${name};\n`);
const entry = `const library = require('../bin/load-bundle.js').loadEntry('library');\n${lines.join('')}`;
fs.writeFileSync(path.join(dist, 'index.cjs'), entry);

await warmUp(root).catch((error) =>
  console.warn(`Built without a code cache, which the first run will write: ${error.message}`),
);
