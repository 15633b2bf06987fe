import fs from 'node:fs';
import path from 'node:path';
import { decodeSavedText } from '../core/charsets.js';
import type { Entry, Node } from '../core/nodes.js';
import { type Diagnostic, UserError } from '../core/problems.js';
import { SourceFile } from '../core/source.js';
import { didYouMean } from '../core/suggest.js';
import { Placeholders } from '../dsl/placeholders.js';
import { Problems } from '../dsl/problems.js';
import { Properties } from '../dsl/properties.js';
import { readOptions } from '../dsl/read-options.js';
import { partReaders } from '../dsl/read-parts.js';
import { Reader } from '../dsl/reader.js';
import { readYaml } from '../dsl/yaml.js';
import { createLog, type RunLog } from '../logging/log.js';
import { type Project, type ProjectRequest, readProject } from '../project/project.js';
import { isSkippedFolder } from '../project/route-files.js';
import { defaultTreeLimits, routeFileSize } from '../runtime/limits.js';
import { Registry } from '../runtime/registry.js';
import { FileChecker } from './check-file.js';
import { projectPart, type TestFile, testFile } from './format.js';

/** What the command line says for all tests. Its `folder` is where the shown file names start. */
export interface TestRequest extends ProjectRequest {
  readonly pluginFiles: readonly string[];
  readonly mask: boolean;
}

/** One test file. */
export interface Suite {
  readonly source: SourceFile;
  readonly folder: string;
  /** Absent if the file is faulty. */
  readonly file: TestFile | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** Masks what is shown of the file. */
  readonly log: RunLog;
}

/** They beat every other source, since each would reach outside the test. */
const FIXED_PROPERTIES = {
  'camelts.state': 'memory',
  'camelts.workers': '1',
  'camelts.observe': 'false',
  'camel.management.enabled': 'false',
  'camel.jbang.stub': '',
};

const TEST_FILE = /\.test\.ya?ml$/i;

/** The test files at or under these paths. A route file stands for the test file beside it. */
export function findTestFiles({ folder, paths }: ProjectRequest): string[] {
  const found = (paths.length > 0 ? paths : ['.']).flatMap((given) => {
    const one = path.resolve(folder, given);
    const stats = fs.statSync(one, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return testFilesUnder(one);
    if (stats && TEST_FILE.test(one)) return one;
    const beside = one.replace(/(\.camel)?\.\w+$|$/, '.test.yaml');
    if (stats && fs.existsSync(beside)) return beside;
    if (stats) throw new UserError(`${given} is not a *.test.yaml file, and has none beside it.`);
    const neighbours = fs.existsSync(path.dirname(one)) ? fs.readdirSync(path.dirname(one)) : [];
    const hint = didYouMean(path.basename(one), neighbours);
    throw new UserError(`${given}: no such file or folder.${hint}`);
  });
  return [...new Set(found)];
}

function testFilesUnder(folder: string): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return isSkippedFolder(entry.name) ? [] : testFilesUnder(file);
      return TEST_FILE.test(entry.name) && !entry.name.startsWith('.') ? [file] : [];
    });
}

export async function readSuite(location: string, request: TestRequest): Promise<Suite> {
  const folder = path.dirname(location);
  const problems = new Problems();
  const log = createLog({ level: 'off', mask: request.mask });
  const source = readSource(location, path.relative(request.folder, location), problems);
  const start = { file: source, offset: 0, length: 0 };
  const checker = new FileChecker(problems, folder, start);

  function read(schema: typeof projectPart, node: Node, properties: Properties): TestFile {
    const reader = new Reader(
      new Registry([]),
      problems,
      new Placeholders(properties),
      (value) => log.addSecret(value),
      partReaders,
    );
    return readOptions(
      reader,
      schema,
      withEndpointsResolved(node, reader),
      { name: 'a test file' },
      start,
    ) as TestFile;
  }

  function readDocument(node: Node): TestFile | undefined {
    const entries = node.kind === 'map' ? node.entries : [];
    const own = entries.filter(({ key }) => Object.hasOwn(projectPart.shape, key));
    const head = read(
      projectPart,
      { ...node, kind: 'map', entries: own.map(asWritten) },
      new Properties(),
    );
    for (const list of [head.routes, head.plugins])
      list.forEach((name, index) => checker.exists(name, list, index));
    if (problems.errorCount > 0) return undefined;
    const { properties } = projectOf(folder, head, {}, request);
    log.configure(properties);
    const rest = entries.filter((entry) => !own.includes(entry));
    const file = read(
      testFile,
      node.kind === 'map' ? { ...node, entries: rest } : node,
      properties,
    );
    if (problems.errorCount === 0) checker.file(file);
    return { ...file, ...head };
  }

  const [document, second] = readYaml(source, problems, defaultTreeLimits());
  if (second) problems.error('invalid-structure', 'A test file holds one document.', second.at);
  const empty: Node = { kind: 'map', entries: [], at: start };
  const file = problems.errorCount > 0 ? undefined : readDocument(document ?? empty);
  const diagnostics = await problems.list();
  return { source, folder, log, diagnostics, file: problems.errorCount > 0 ? undefined : file };
}

/** The reader resolves placeholders in values only, and here keys are endpoints too. */
function withEndpointsResolved(node: Node, reader: Reader): Node {
  if (node.kind === 'scalar') return node;
  if (node.kind === 'list')
    return { ...node, items: node.items.map((item) => withEndpointsResolved(item, reader)) };
  const entries = node.entries.map((entry): Entry => {
    const { key, value } = entry;
    if (/^(tests|steps|expect)$/.test(key))
      return { ...entry, value: withEndpointsResolved(value, reader) };
    if (!/^(stubs|received)$/.test(key) || value.kind !== 'map') return entry;
    const resolved = value.entries.map((one) => ({
      ...one,
      key: reader.text({ kind: 'scalar', value: one.key, at: one.at }),
    }));
    return { ...entry, value: { ...value, entries: resolved } };
  });
  return { ...node, entries };
}

/** A property's placeholders are resolved where it is used, as those in a properties file are. */
function asWritten(entry: Entry): Entry {
  const { value } = entry;
  if (value.kind === 'scalar') return { ...entry, value: { ...value, final: true } };
  if (value.kind === 'list') return entry;
  return { ...entry, value: { ...value, entries: value.entries.map(asWritten) } };
}

function readSource(location: string, name: string, problems: Problems): SourceFile {
  const at = { file: new SourceFile(name, '', location), offset: 0, length: 0 };
  try {
    if (fs.statSync(location).size <= routeFileSize.schema.parse(undefined)) {
      const text = decodeSavedText(fs.readFileSync(location)).replace(/\r\n?/g, '\n');
      return new SourceFile(name, text, location);
    }
    problems.error('limit', 'The file is too large. Put large bodies in files of their own.', at);
  } catch (error) {
    problems.error('unreadable', `The file cannot be read: ${(error as Error).message}`, at);
  }
  return at.file;
}

/** The routes and properties of one test, as `run` would find them in the test's folder. */
export function projectOf(
  folder: string,
  { routes, profile, properties }: TestFile,
  own: Readonly<Record<string, string>>,
  request: TestRequest,
): Project {
  const project = readProject({
    folder,
    paths: routes,
    profile: request.profile ?? profile,
    propertyFiles: request.propertyFiles?.map((file) => path.resolve(request.folder, file)),
    environment: request.environment,
    overrides: { ...properties, ...own, ...request.overrides, ...FIXED_PROPERTIES },
  });
  const files = project.files.map(
    ({ text, path: file = '' }) => new SourceFile(path.relative(request.folder, file), text, file),
  );
  return { ...project, files };
}
