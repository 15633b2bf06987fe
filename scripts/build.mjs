// Bundles the source into dist/camelts.cjs, and runs it once to fill V8's code cache.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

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
  entryPoints: ['src/bundle.ts'],
  bundle: true,
  write: false,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external,
  define: { 'import.meta.url': '__url' },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  legalComments: 'eof',
  logLevel: 'warning',
});

const code = outputFiles[0].text
  .replace(/(?<![\w.$'"`])import\(/g, '__import(')
  // esbuild leaves these in regular expressions, and the launcher reads one byte a character.
  .replace(
    /[\u0080-\uffff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
const hash = createHash('sha256').update(code).digest('hex').slice(0, 16);
const wrapped = `// ${hash}\n(function (module, require, __import, __url, __filename, __dirname) {${code}\n})`;

fs.mkdirSync(dist, { recursive: true });
for (const name of fs.readdirSync(dist))
  if (name.endsWith('.cache')) fs.rmSync(path.join(dist, name));
fs.writeFileSync(path.join(dist, 'camelts.cjs'), wrapped);

// Programs import the same bundle. The names are spelt out, so that `import {...}` finds them.
const { library } = createRequire(import.meta.url)('../bin/load-bundle.js').api;
const lines = Object.keys(library).map((name) => `exports.${name} = library.${name};\n`);
const entry = `const { library } = require('../bin/load-bundle.js').api;\n${lines.join('')}`;
fs.writeFileSync(path.join(dist, 'index.cjs'), entry);

try {
  const flags = ['--port=0', '--host=127.0.0.1', '--max-messages=1', '--max-seconds=5'];
  const launcher = path.join(root, 'bin/camelts.js');
  execFileSync(process.execPath, [launcher, 'run', 'warm-up.yaml', 'warm-up.xml', ...flags], {
    cwd: import.meta.dirname,
    timeout: 20_000,
    killSignal: 'SIGKILL',
  });
} catch (error) {
  console.warn(`Built without a code cache, which the first run will write: ${error.stdout}`);
}
