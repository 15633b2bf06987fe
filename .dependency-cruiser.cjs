const PLUGINS = 'steps|components|languages|formats|elements|params';
const RUNTIME = 'dsl|logging|runtime';

/** A folder that may import only itself, the base that all share, and these others. */
const layer = (folder, others) => ({
  name: `${folder}-keeps-to-its-layer`,
  severity: 'error',
  from: { path: `^src/${folder}/` },
  to: { path: '^src/', pathNot: `^src/(${folder}|core|support|state|${others})/` },
});

/** The layers that docs/architecture.md describes. */
module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'core-stands-alone',
      severity: 'error',
      from: { path: '^src/core/' },
      to: { path: '^src/', pathNot: '^src/core/' },
    },
    {
      name: 'plugins-see-core-and-support',
      severity: 'error',
      from: { path: `^src/(${PLUGINS})/` },
      to: { path: '^src/', pathNot: ['^src/(core|support|state)/', '^src/$1/'] },
    },
    {
      name: 'support-sees-core',
      severity: 'error',
      from: { path: '^src/(support|state|dsl|logging)/' },
      to: { path: '^src/', pathNot: ['^src/(core|support|state)/', '^src/$1/'] },
    },
    layer('runtime', `dsl|logging|${PLUGINS}|library|production|testing`),
    {
      name: 'runtime-looks-up-only-to-load-extensions',
      severity: 'error',
      from: { path: '^src/runtime/', pathNot: '^src/runtime/(plugins|modules)/' },
      to: { path: '^src/(library|production|testing)/' },
    },
    layer('catalog', 'dsl'),
    layer('project', RUNTIME),
    layer('convert', RUNTIME),
    layer('diagram', RUNTIME),
    layer('library', `${RUNTIME}|project`),
    layer('production', `${RUNTIME}|project`),
    layer('testing', `${RUNTIME}|project|elements`),
    layer('console', `${RUNTIME}|project|diagram`),
    {
      name: 'nothing-imports-the-cli',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/cli/' },
      to: { path: '^src/cli/' },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsConfig: { fileName: 'tsconfig.json' } },
};
