import type { Position, SourceFile } from '../../core/source.js';

/** The innermost line of the user's files in an error's stack. Compiling keeps lines, but not columns. */
export function placeOfError(error: Error, files: readonly SourceFile[]): Position | undefined {
  for (const frame of error.stack?.split('\n') ?? []) {
    const [, location = '', line = '1'] = /^\s+at (.*):(\d+):\d+\)?$/.exec(frame) ?? [];
    const file = files.find(({ path }) => path !== undefined && location.endsWith(path));
    if (!file) continue;
    const before = file.text.split('\n', Number(line) - 1);
    const text = file.lineText(Number(line));
    const start = before.reduce((sum, { length }) => sum + length + 1, 0);
    return {
      file,
      offset: start + text.length - text.trimStart().length,
      length: text.trim().length,
    };
  }
  return undefined;
}
