import fs from 'node:fs';
import path from 'node:path';
import { decodeDataFile } from '../core/charsets.js';
import type { Resource } from '../core/context.js';
import { LoadError, type Where } from '../core/problems.js';

/** The paths that a location may mean: from the working folder, or else beside the file that names it. */
export function candidatePaths(
  location: string,
  folder: string,
  namedIn: string | undefined,
): string[] {
  const name = location.replace(/^resource:/, '').replace(/^classpath:\/*|^file:(\/\/)?/, '');
  const folders = namedIn === undefined ? [folder] : [folder, path.dirname(namedIn)];
  return [...new Set(folders.map((start) => path.resolve(start, name)))];
}

export function readResource(
  location: string,
  candidates: readonly string[],
  where: Where,
): Resource {
  if (/^(resource:)?(https?|github|gist|ref|bean):/.test(location)) {
    throw new LoadError(
      'unsupported',
      `"${location}" is not a local file. Save it beside the route.`,
      where,
    );
  }
  const found = candidates.find((candidate) =>
    fs.statSync(candidate, { throwIfNoEntry: false })?.isFile(),
  );
  if (found === undefined)
    throw new LoadError('unresolved', `The resource "${location}" was not found.`, where);
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(found);
  } catch (error) {
    throw new LoadError(
      'unreadable',
      `"${location}" cannot be read: ${(error as Error).message}`,
      where,
    );
  }
  return {
    path: found,
    bytes,
    get text() {
      return decodeDataFile(
        bytes,
        (complaint) => new LoadError('invalid-resource', `"${location}" ${complaint}.`, where),
      );
    },
  };
}
