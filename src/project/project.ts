import fs from 'node:fs';
import path from 'node:path';
import { decodeSavedText } from '../core/charsets.js';
import type { Diagnostic } from '../core/problems.js';
import { SourceFile } from '../core/source.js';
import { didYouMean } from '../core/suggest.js';
import { type Environment, Properties } from '../dsl/properties.js';
import { routeFileFilter } from './file-patterns.js';
import { mergePropertyFiles, type PropertyEntry } from './properties-files.js';
import { filesUnder, kindOfFile, looksLikeRoutes } from './route-files.js';

/** What the user pointed at. */
export interface ProjectRequest {
  /** Where relative paths start. */
  readonly folder: string;
  /** Files and folders; none means `folder`. */
  readonly paths: readonly string[];
  readonly propertyFiles?: readonly string[] | undefined;
  readonly profile?: string | undefined;
  /** Properties that beat all others. */
  readonly overrides?: Readonly<Record<string, string>> | undefined;
  readonly environment?: Environment | undefined;
  /** Files in the folders that do not count, such as an export's own. */
  readonly isSkipped?: ((file: string) => boolean) | undefined;
  /** Loaded before, so they stay route files even when a save breaks them beyond recognition. */
  readonly knownRouteFiles?: ReadonlySet<string> | undefined;
}

/** What lies on disk for that request at one moment. */
export interface Project {
  readonly files: readonly SourceFile[];
  readonly modules: readonly string[];
  readonly properties: Properties;
  readonly propertyFiles: readonly SourceFile[];
  readonly propertyEntries: ReadonlyMap<string, PropertyEntry>;
  /** Files that are missing or cannot be read. */
  readonly faults: readonly Diagnostic[];
  /** Folders whose whole content counts. */
  readonly folders: readonly string[];
  /** Files that count, or would if they appeared. */
  readonly paths: readonly string[];
}

// Far above the limit for route files, which is a setting and so cannot be known yet.
const LARGEST_FILE = 64 * 1024 * 1024;
const PROFILE = 'camel.main.profile';
const SNIFFED_BYTES = 1024 * 1024;

export function readProject(request: ProjectRequest): Project {
  const disk = new ProjectReader(request.folder);
  const resolve = (name: string): string =>
    path.resolve(request.folder, name.replace(/^file:/, ''));
  const given = [...new Set((request.paths.length > 0 ? request.paths : ['.']).map(resolve))];
  const folders = given.filter((one) => fs.statSync(one, { throwIfNoEntry: false })?.isDirectory());
  const named = given.filter((one) => !folders.includes(one));
  const found = folders
    .flatMap(filesUnder)
    .filter((file) => !named.includes(file) && !request.isSkipped?.(file));
  const isKnown = (file: string): boolean => request.knownRouteFiles?.has(file) ?? false;
  for (const file of named) disk.check(file);

  // `camelts run *` names data files too; but a file named alone is meant as routes, whatever it holds.
  const candidates = named.filter((file) => kindOfFile(file) === 'routes' && fs.existsSync(file));
  const isForeign = (file: string): boolean =>
    candidates.length > 1 && !isKnown(file) && disk.isForeign(file);

  const { environment = {}, overrides = {} } = request;
  const homes = [
    ...new Set([...candidates.map((file) => path.dirname(file)), request.folder, ...folders]),
  ];
  const profile =
    request.profile ??
    overrides[PROFILE] ??
    environment.CAMEL_MAIN_PROFILE ??
    profileInFile(homes, disk) ??
    'dev';
  const unasked = ['application.properties', `application-${profile}.properties`].flatMap((name) =>
    homes.map((home) => path.join(home, name)),
  );
  const asked = [
    ...named.filter(
      (file) =>
        kindOfFile(file) === 'properties' &&
        !/^application(-.+)?\.properties$/.test(path.basename(file)),
    ),
    ...(request.propertyFiles ?? []).map(resolve),
  ];
  const propertyFiles = [...unasked.filter((file) => fs.existsSync(file)), ...asked].flatMap(
    (file) => disk.read(file) ?? [],
  );
  const propertyEntries = mergePropertyFiles(propertyFiles, profile);
  const values = new Map([...propertyEntries].map(([key, { value }]) => [key, value]));
  const properties = new Properties({ flags: overrides, environment, files: values });

  const isSelected = routeFileFilter(properties, request.folder);
  const discovered = found.filter(
    (file) =>
      kindOfFile(file) === 'routes' &&
      isSelected(file) &&
      (isKnown(file) || disk.holdsRoutes(file)),
  );
  const files = [...candidates.filter((file) => !isForeign(file)), ...new Set(discovered)].flatMap(
    (file) => disk.read(file) ?? [],
  );

  return {
    files,
    modules: [...named, ...found].filter((file) => kindOfFile(file) === 'module'),
    properties,
    propertyFiles,
    propertyEntries,
    faults: [...disk.faults.values()],
    folders,
    paths: [...named, ...unasked, ...asked],
  };
}

function profileInFile(homes: readonly string[], disk: ProjectReader): string | undefined {
  const files = homes
    .map((home) => path.join(home, 'application.properties'))
    .filter((file) => fs.existsSync(file));
  return mergePropertyFiles(
    files.flatMap((file) => disk.read(file) ?? []),
    '',
  ).get(PROFILE)?.value;
}

class ProjectReader {
  readonly faults = new Map<string, Diagnostic>();

  constructor(private readonly folder: string) {}

  check(file: string): boolean {
    if (/\.(java|groovy|kts|jsh)$/i.test(file)) {
      this.fail(
        file,
        'needs-java',
        'JVM source cannot run here. Write routes in YAML or XML, and beans in TypeScript.',
        'warning',
      );
    }
    if (fs.existsSync(file)) return true;
    const neighbours = fs.existsSync(path.dirname(file)) ? fs.readdirSync(path.dirname(file)) : [];
    this.fail(
      file,
      'unreadable',
      `No such file or folder.${didYouMean(path.basename(file), neighbours)}`,
    );
    return false;
  }

  read(file: string): SourceFile | undefined {
    if (!this.check(file)) return undefined;
    try {
      if (fs.statSync(file).size <= LARGEST_FILE) {
        const text = decodeSavedText(fs.readFileSync(file)).replace(/\r\n?/g, '\n');
        return new SourceFile(this.nameOf(file), text, file);
      }
      this.fail(file, 'limit', 'A route or properties file may have 64 MB at most. Divide it.');
    } catch (error) {
      this.fail(file, 'unreadable', `The file cannot be read: ${(error as Error).message}`);
    }
    return undefined;
  }

  holdsRoutes(file: string): boolean {
    return looksLikeRoutes(file, this.head(file));
  }

  /** Plainly something else: XML with another root, or a YAML map such as an OpenAPI contract. */
  isForeign(file: string): boolean {
    const head = this.head(file);
    return !looksLikeRoutes(file, head) && (/\.xml$/i.test(file) || /^[\w"{]/m.test(head));
  }

  private head(file: string): string {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(file, 'r');
      const bytes = Buffer.allocUnsafe(Math.min(fs.fstatSync(descriptor).size, SNIFFED_BYTES));
      return decodeSavedText(bytes.subarray(0, fs.readSync(descriptor, bytes)));
    } catch {
      return '';
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  private nameOf(file: string): string {
    const relative = path.relative(this.folder, file);
    return relative.startsWith(path.join('..', '..', '..')) ? file : relative;
  }

  private fail(
    file: string,
    code: Diagnostic['code'],
    message: string,
    severity: Diagnostic['severity'] = 'error',
  ): void {
    const at = { file: new SourceFile(this.nameOf(file), '', file), offset: 0, length: 0 };
    this.faults.set(file, { severity, code, message, at });
  }
}
