const PLUGINS = 'steps|components|languages|formats|elements|params';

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
    {
      name: 'nothing-imports-the-cli',
      severity: 'error',
      from: { path: '^src/', pathNot: '^src/cli/' },
      to: { path: '^src/cli/' },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsConfig: { fileName: 'tsconfig.json' } },
};
