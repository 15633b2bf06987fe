import { LoadError } from '../../core/problems.js';

const PLACEHOLDER = /\$(?:simple)?\{file:(?:only)?name(\.noext)?\}/g;

export interface DoneFiles {
  /** The name of the done file for a file, in the same folder. */
  nameFor(nameOnly: string): string;
  isDoneFile(nameOnly: string): boolean;
}

export function doneFiles(pattern: string | undefined): DoneFiles | undefined {
  if (pattern === undefined) return undefined;
  const literals = pattern.replace(PLACEHOLDER, '\0').split('\0');
  if (literals.some((literal) => /\$(simple)?\{/.test(literal))) {
    const message = 'doneFileName can hold only ${file:name} and ${file:name.noext}.';
    throw new LoadError('invalid-value', message, { option: 'doneFileName' });
  }
  const [prefix = '', suffix = ''] = [literals[0], literals.at(-1)];
  return {
    nameFor: (name) =>
      pattern.replace(PLACEHOLDER, (_, noExtension) =>
        noExtension ? name.replace(/\.[^.]*$/, '') : name,
      ),
    isDoneFile: (name) =>
      literals.length === 1
        ? name === pattern
        : prefix + suffix !== '' && name.startsWith(prefix) && name.endsWith(suffix),
  };
}
