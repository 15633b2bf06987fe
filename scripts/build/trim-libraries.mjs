/** Loads the module when one of its members is first read. */
const deferred = (path) =>
  `module.exports = new Proxy({}, { get: (_, name) => require(${path})[name] });`;

/** Fails on use, so that a new use cannot go unnoticed. */
const leftOut = (path) =>
  `const fail = () => { throw new Error(${path} + ' is not part of the camelts bundle.'); };
  module.exports = new Proxy({}, { get: fail });`;

/** Loads Node's module only for an assertion that fails. */
const passingAssert = (path) =>
  `module.exports = new Proxy((holds, message) => holds || require(${path})(holds, message), {
    get: (_, name) => require(${path})[name],
  });`;

/** What bundled libraries require at once, but use only for features that camelts leaves off. */
const STAND_INS = {
  commander: { 'node:child_process': deferred },
  fastify: {
    'node:assert': passingAssert,
    'node:dns': deferred,
    'node:http2': deferred,
    'node:https': deferred,
    'node:perf_hooks': () => 'exports.performance = { now: () => process.uptime() * 1000 };',
    // Schemas, plugin versions, trusted proxies and fake requests: over half of its size.
    '@fastify/ajv-compiler': leftOut,
    '@fastify/fast-json-stringify-compiler': leftOut,
    '@fastify/proxy-addr': leftOut,
    'light-my-request': leftOut,
    semver: leftOut,
  },
  'find-my-way': {
    'node:assert': passingAssert,
    // It checks its own constant patterns at every start, and is given no others here.
    'safe-regex2': () => 'module.exports = () => true;',
  },
  // pino is always given a destination, so its own streams, threads and redaction stay unused.
  pino: {
    './lib/multistream': leftOut,
    './lib/transport': leftOut,
    './transport': leftOut,
    '@pinojs/redact': leftOut,
    'on-exit-leak-free': leftOut,
    'sonic-boom': () => 'module.exports = class {};',
    worker_threads: () => '',
  },
};

/** An esbuild plugin that keeps those modules out of every start. */
export const trimLibraries = {
  name: 'trim-libraries',
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path, importer }) => {
      const [, library] = /.*node_modules[\\/]([^\\/]+)/.exec(importer) ?? [];
      const standIn = STAND_INS[library]?.[path];
      return standIn && { path, namespace: 'stand-in', pluginData: standIn(JSON.stringify(path)) };
    });
    build.onLoad({ filter: /./, namespace: 'stand-in' }, ({ pluginData }) => ({
      contents: pluginData,
    }));
  },
};
