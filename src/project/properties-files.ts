import { Pair, parseLines } from 'dot-properties';
import type { Position, SourceFile } from '../core/source.js';

export interface PropertyEntry {
  readonly value: string;
  readonly at: Position;
}

/**
 * The properties of several files, of which the later win. A key written as `%prod.key` counts
 * only under that profile, and then beats the plain key.
 */
export function mergePropertyFiles(
  files: readonly SourceFile[],
  profile: string,
): Map<string, PropertyEntry> {
  const merged = new Map<string, PropertyEntry>();
  for (const file of files) {
    const ofProfile: [string, PropertyEntry][] = [];
    for (const line of parseLines(file.text, true)) {
      if (!(line instanceof Pair)) continue;
      const [keyStart, keyEnd] = line.range;
      const entry = {
        value: line.value.trimEnd(),
        at: { file, offset: keyStart, length: keyEnd - keyStart },
      };
      const [, profiles, key = line.key] = /^%([^.]+)\.(.+)$/.exec(line.key) ?? [];
      if (profiles === undefined) merged.set(key, entry);
      else if (profiles.split(',').includes(profile)) ofProfile.push([key, entry]);
    }
    for (const [key, entry] of ofProfile) merged.set(key, entry);
  }
  return merged;
}
