/** What bundled libraries require at once, but use only for features that camelts leaves off. */
const DEFERRED = [
  [/[\\/]commander[\\/]/, ['node:child_process']],
  [/[\\/]fastify[\\/]/, ['node:http2', 'node:https']],
];

/** An esbuild plugin that makes those modules load on their first use. */
export const lazyRequires = {
  name: 'lazy-requires',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      DEFERRED.some(([library, modules]) => library.test(importer) && modules.includes(path))
        ? { path, namespace: 'lazy' }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, name) => require(${JSON.stringify(path)})[name] });`,
    }));
  },
};
