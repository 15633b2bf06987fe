import path from 'node:path';

/** What every run of a route needs, with all that these import. */
const COMMON = [
  './src/runtime/application.ts',
  './src/project/project.ts',
  './src/project/runner.ts',
  './src/logging/log.ts',
  './src/languages/simple/index.ts',
];

/**
 * An esbuild plugin that keeps those modules in one chunk. esbuild cuts a chunk for each set of entries
 * that share a module, which would give about a hundred; so every entry is made to import them all.
 */
export const commonChunk = {
  name: 'common-chunk',
  setup(build) {
    const root = build.initialOptions.absWorkingDir;
    build.onResolve({ filter: /^\./ }, asEntry);
    build.onLoad({ filter: /./, namespace: 'entry' }, ({ path: file }) => ({
      contents: [...COMMON.map((one) => `import '${one}';`), `export * from './${file}';`].join(''),
      resolveDir: root,
    }));

    function asEntry({ kind, path: specifier, resolveDir }) {
      if (kind !== 'dynamic-import' && kind !== 'entry-point') return undefined;
      if (!/\.[jt]s$/.test(specifier)) return undefined;
      const file = path.relative(root, path.join(resolveDir, specifier));
      return { path: file.replaceAll(path.sep, '/'), namespace: 'entry' };
    }
  },
};
