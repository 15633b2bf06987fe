import fs from 'node:fs';
import path from 'node:path';
import { decodeDataFile } from '../../core/charsets.js';
import type { Context, Resource } from '../../core/context.js';
import { JavaException } from '../../core/java/exceptions.js';
import { type DiagnosticCode, LoadError } from '../../core/problems.js';
import { fileAndLine, SourceFile } from '../../core/source.js';

/** The schemas, stylesheets and templates that a route names, and those that they name in turn. */
export interface Files {
  /** `from` is the file that names it. */
  read(location: string, from?: SourceFile): SourceFile;
}

export type Decoder = (resource: Resource) => string;

const asSaved: Decoder = (resource) => resource.text;

function fileOf(resource: Resource, context: Context, decoder: Decoder): SourceFile {
  const name = path.relative(context.application.folder, resource.path);
  return new SourceFile(name, decoder(resource), resource.path);
}

const besides = (location: string, from: SourceFile | undefined): string =>
  from?.path === undefined || /^[a-z]{2,}:/i.test(location)
    ? location
    : path.resolve(path.dirname(from.path), location);

/** A save of any file that is read through this reloads the routes. */
export function filesAtLoad(context: Context, decoder = asSaved): Files {
  return {
    read(location, from) {
      const offset = from?.text.indexOf(path.basename(location)) ?? -1;
      const length = path.basename(location).length;
      const where = from && offset >= 0 ? { at: { file: from, offset, length } } : {};
      const nearby = besides(location, from);
      const isElsewhere = !path.isAbsolute(location) && !fs.existsSync(nearby);
      // Templates name others from the root too. If neither is there, the name as written is reported.
      return fileOf(context.resource(isElsewhere ? location : nearby, where), context, decoder);
    },
  };
}

/** For names that may come from a message: they stay within the application's folder, or that of `home`. */
export function filesAtRun(context: Context, home?: SourceFile, decoder = asSaved): Files {
  const { folder } = context.application;
  const roots = home?.path === undefined ? [folder] : [folder, path.dirname(home.path)];
  const isAllowed = (file: string): boolean =>
    roots.some((root) => file.startsWith(path.join(root, path.sep))) &&
    fs.statSync(file, { throwIfNoEntry: false })?.isFile() === true;
  return {
    read(location, from) {
      const name = location.replace(/^classpath:\/*|^file:(\/\/)?/, '');
      const found = [besides(name, from), name]
        .map((candidate) => path.resolve(folder, candidate))
        .find(isAllowed);
      if (found === undefined) {
        const message = `"${location}" is not a file within the folder of the routes`;
        throw new JavaException('java.io.FileNotFoundException', message);
      }
      const bytes = fs.readFileSync(found);
      const refuse = (complaint: string): Error =>
        new JavaException('java.nio.charset.MalformedInputException', `"${location}" ${complaint}`);
      const resource = {
        path: found,
        bytes,
        get text() {
          return decodeDataFile(bytes, refuse);
        },
      };
      return fileOf(resource, context, decoder);
    },
  };
}

/** A fault at a line and column of a file, both counted from 1. */
export function faultAt(
  file: SourceFile,
  message: string,
  line = 1,
  column?: number,
  code: DiagnosticCode = 'invalid-resource',
): LoadError {
  const lines = file.text.split('\n', Math.max(line, 1));
  const text = lines.pop() ?? '';
  const start = lines.reduce((total, earlier) => total + earlier.length + 1, 0);
  const offset = start + Math.max(column === undefined ? text.search(/\S/) : column - 1, 0);
  return new LoadError(code, message, { at: { file, offset, length: 1 } });
}

/** What would be a fault at load fails only the message, when it is met later. */
export function asFailure(error: unknown, className: string): unknown {
  if (!(error instanceof LoadError)) return error;
  const { at } = error.where;
  return new JavaException(className, (at ? `${fileAndLine(at)}: ` : '') + error.message);
}
