/** What bundled libraries require at once, but use only for features that camelts leaves off. */
const DEFERRED = {
  commander: ['node:child_process'],
  fastify: ['node:http2', 'node:https', 'node:dns'],
};

/** Fastify's schemas, plugin versions and fake requests: half of its size, and never used here. */
const LEFT_OUT = {
  fastify: [
    '@fastify/ajv-compiler',
    '@fastify/fast-json-stringify-compiler',
    'light-my-request',
    'semver',
  ],
};

/** An esbuild plugin that keeps those modules out of every start. */
export const trimLibraries = {
  name: 'trim-libraries',
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path, importer }) => {
      const [, library] = /.*node_modules[\\/]([^\\/]+)/.exec(importer) ?? [];
      if (DEFERRED[library]?.includes(path)) return { path, namespace: 'deferred' };
      return LEFT_OUT[library]?.includes(path) ? { path, namespace: 'left-out' } : undefined;
    });
    const standIn = (namespace, onUse) =>
      build.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: `module.exports = new Proxy({}, { get(_, name) { ${onUse(JSON.stringify(path))} } });`,
      }));
    standIn('deferred', (path) => `return require(${path})[name];`);
    standIn(
      'left-out',
      (path) => `throw new Error(${path} + ' is not part of the camelts bundle.');`,
    );
  },
};
