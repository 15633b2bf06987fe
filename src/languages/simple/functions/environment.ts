import { randomBytes, randomUUID } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import type { RouteContext } from '../../../core/context.js';
import { Exchange } from '../../../core/exchange.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import { didYouMean } from '../../../core/suggest.js';
import { noteAuthored } from '../../../support/expressions/authored-templates.js';
import type { FunctionTable, SimpleFunction } from '../compiler.js';
import { combine, constant, fold, known, map } from '../terms.js';
import { ContextView } from './context-view.js';
import { keyed, plain } from './declare.js';
import { JAVA_CONSTANTS } from './java-constants.js';
import { load } from './load.js';

function environmentVariable(name: string): string | null {
  const upper = name.toUpperCase();
  const found = [upper, upper.replace(/[-.]/g, '_'), name].find((key) =>
    Object.hasOwn(process.env, key),
  );
  return found === undefined ? null : (process.env[found] ?? null);
}

const env = keyed('env.NAME', (key, { compiler }) => map(compiler.text(key), environmentVariable));

const SYSTEM_PROPERTIES = new Map<string, (route: RouteContext) => string>([
  ['user.dir', (route) => route.application.folder],
  ['user.home', () => os.homedir()],
  ['user.name', () => os.userInfo().username],
  ['java.io.tmpdir', () => os.tmpdir()],
  ['line.separator', () => os.EOL],
  ['file.separator', () => path.sep],
  ['path.separator', () => path.delimiter],
  ['os.name', () => os.type()],
  ['os.version', () => os.release()],
  ['file.encoding', () => 'UTF-8'],
]);

const hostname = plain('hostname', () => os.hostname());

/** Each makes a generator, which has its own count. */
const UUID_KINDS = new Map<string, () => () => string>([
  ['default', () => () => new Exchange().id],
  ['random', () => () => randomUUID()],
  ['simple', () => counting((count) => `${count + 1}`)],
  [
    'short',
    () => {
      const prefix = randomBytes(3).toString('hex').toUpperCase().slice(1);
      return counting((count) => `${prefix}-${count.toString(16).toUpperCase().padStart(10, '0')}`);
    },
  ],
  [
    'classic',
    () => {
      const prefix = `ID-${os.hostname().replace(/\W/g, '-')}-${Date.now()}-${process.pid}`;
      return counting((count) => `${prefix}-${count + 1}`);
    },
  ],
]);

function counting(print: (count: number) => string): () => string {
  let count = 0;
  return () => print(count++);
}

const uuid: SimpleFunction = {
  usage: 'uuid(kind)',
  arity: [0, 1],
  compile({ compiler, args: [kind], span }) {
    const { route } = compiler;
    const name = kind?.unquote().text ?? 'default';
    const create = UUID_KINDS.get(name.toLowerCase());
    if (create) return route.shared(`uuid ${name}`, () => ({ next: create() })).next;
    if (!route.hasBean(name)) {
      const hint = didYouMean(name, UUID_KINDS.keys());
      throw (kind ?? span).fault(
        `"${name}" is neither a kind of UUID nor a bean.${hint}`,
        hint ? 'invalid-expression' : 'unresolved',
      );
    }
    const generator = route.inline('method', { ref: name, method: 'generateUuid' }, span.place);
    return compiler.later(generator.then((model) => route.expression(model)));
  },
};

export const ENVIRONMENT_FUNCTIONS: FunctionTable = {
  env,
  sysenv: env,
  sys: keyed('sys.name', (key, { compiler: { route }, compiler }) =>
    fold(
      compiler.text(key),
      (name) => route.property(name) ?? SYSTEM_PROPERTIES.get(name)?.(route) ?? null,
    ),
  ),
  properties: keyed('properties:key:default', (rest, { compiler }) => {
    const { route } = compiler;
    const colon = rest.find(
      (mark, index) => mark === ':' && !/^(env|sys)$/.test(rest.slice(0, index).text),
    );
    const key = compiler.text(colon < 0 ? rest : rest.slice(0, colon));
    const fallback = colon < 0 ? constant(null) : compiler.template(rest.slice(colon + 1));
    const found = fold(key, (name) => noteAuthored(route, route.property(name)));
    const value = known(found)?.value;
    if (value !== undefined) return constant(value);
    return combine([key, found, fallback], ([name, text, otherwise]) => {
      if (text !== undefined || colon >= 0) return text ?? otherwise;
      throw illegalArgument(`Property with key [${name}] not found`);
    });
  }),
  propertiesExist: keyed('propertiesExist:key', (rest, { compiler }) => {
    const negated = rest.at(0) === '!';
    const key = compiler.text(rest.slice(Number(negated)));
    return fold(key, (name) => (compiler.route.property(name) === undefined) === negated);
  }),
  load,
  uuid,
  hostname,
  hostName: hostname,
  threadId: plain('threadId', () => 1),
  threadName: plain('threadName', () => 'main'),
  camelId: {
    usage: 'camelId',
    arity: [0, 0],
    compile:
      ({ compiler }) =>
      () =>
        compiler.route.application.name,
  },
  camelContext: {
    usage: 'camelContext.name',
    arity: [0, 0],
    compile: ({ compiler }) => constant(new ContextView(compiler.route)),
  },
  type: keyed('type:name.field', (field) => {
    const value = JAVA_CONSTANTS.get(field.text.replace(/^(org\.apache\.camel|java\.lang)\./, ''));
    if (value !== undefined) return constant(value);
    throw field.fault(
      `${field.text} belongs to a Java class. Write its value instead.`,
      'needs-java',
    );
  }),
};
