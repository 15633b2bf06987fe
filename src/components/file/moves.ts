import { posix } from 'node:path';
import type { EndpointContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { ExpressionModel } from '../../core/model.js';
import { below, child, type Folder, isAbsolute, nameOnlyOf, tidyPath } from './folder.js';
import { FileFailure } from './operations.js';

const PLACEHOLDER = /\$(?:simple)?\{/;

/** Where `move`, `moveFailed`, `preMove` or `moveExisting` sends a file. */
export interface Move {
  /** The folder, if the option is no more than that. */
  readonly plainFolder: string | undefined;
  /** `described` gives an exchange with the file's headers; `base` is where a relative result starts. */
  target(path: string, described: () => Exchange, base?: string): Promise<string>;
  /** Whether this option could have sent a file there. */
  mayLeadTo(path: string): boolean;
}

export const textOf = (model: ExpressionModel): string => String(model.options.expression);

const climbsIn = (path: string): number =>
  path.split(/[/\\]/).filter((part) => part === '..').length;

export function compileMove(
  option: ExpressionModel | string,
  folder: Folder,
  endpoint: EndpointContext,
): Move {
  const { root, written, jailed } = folder.place;
  const source = typeof option === 'string' ? option : textOf(option);
  const isPlain = typeof option === 'string' || endpoint.dynamic || !PLACEHOLDER.test(source);
  const fixedPart = tidyPath(
    isPlain ? source : (source.split(PLACEHOLDER)[0] ?? '').replace(/[^/\\]*$/, ''),
  );
  const reach = isAbsolute(fixedPart) ? fixedPart : posix.join(root, fixedPart);
  const mayLeadTo = (path: string): boolean =>
    below(root, path) !== undefined || below(reach, path) !== undefined;

  if (isPlain) {
    const into = (path: string): string =>
      isAbsolute(fixedPart) ? fixedPart : posix.join(posix.dirname(path), fixedPart);
    return {
      plainFolder: fixedPart,
      target: (path) => Promise.resolve(child(into(path), nameOnlyOf(path))),
      mayLeadTo,
    };
  }

  const evaluate = endpoint.text(option);
  // The route's author may climb out of the folder or start from a setting; a message may not.
  const climbs = climbsIn(source) + (source.includes('file:pa') ? climbsIn(written) : 0);
  const mayBeAbsolute = /^([/\\]|[a-z]:|\$(simple)?\{(file:|env|sys|properties))/i.test(source);
  return {
    plainFolder: undefined,
    mayLeadTo,
    async target(path, described, base = root) {
      const value = (await evaluate(described())) ?? '';
      if (value === '') throw new FileFailure(`Cannot move ${path}: ${source} gives no name.`);
      const name = tidyPath(/[/\\]$/.test(value) ? value + nameOnlyOf(path) : value);
      if (jailed && (climbsIn(value) > climbs || (isAbsolute(name) && !mayBeAbsolute)))
        folder.refuse(value);
      if (isAbsolute(name)) return name;
      // ${file:parent} and ${file:path} start with the endpoint's folder already.
      const startsThere = written !== '.' && value.startsWith(`${written}/`);
      return startsThere ? posix.join(root, value.slice(written.length)) : posix.join(base, name);
    },
  };
}
