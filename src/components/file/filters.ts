import type { EndpointContext } from '../../core/context.js';
import { wholeRegex } from '../../core/java/regex.js';
import type { ExpressionModel } from '../../core/model.js';
import { LoadError } from '../../core/problems.js';
import { antMatcher } from '../../support/expressions/ant.js';
import type { Folder } from './folder.js';
import { type FoundFile, previewFor } from './found-file.js';
import type { FileOptions } from './options.js';

type NameTest = (nameOnly: string, name: string) => boolean;

/** The options that choose files by their names alone. */
export function nameFilter(options: FileOptions): NameTest {
  const { includeExt, excludeExt, antInclude, antExclude, antFilterCaseSensitive } = options;
  const byAnt = (patterns: string[]): NameTest => {
    const matches = antMatcher(patterns, antFilterCaseSensitive);
    return (_, name) => matches(name);
  };
  const required = [
    byRegex(options, 'include'),
    includeExt && byExtension(includeExt),
    antInclude && byAnt(antInclude),
  ];
  const refused = [
    byRegex(options, 'exclude'),
    excludeExt && byExtension(excludeExt),
    antExclude && byAnt(antExclude),
  ];
  const tests = [
    ...required.filter((test) => test !== undefined),
    ...refused.filter((test) => test !== undefined).map(not),
  ];
  if (!options.includeHiddenFiles) tests.push((nameOnly) => !nameOnly.startsWith('.'));
  return (nameOnly, name) => tests.every((test) => test(nameOnly, name));
}

function not(test: NameTest): NameTest {
  return (nameOnly, name) => !test(nameOnly, name);
}

function byRegex(options: FileOptions, option: 'include' | 'exclude'): NameTest | undefined {
  const pattern = options[option];
  if (!pattern) return undefined;
  try {
    const regex = wholeRegex(pattern, 'i');
    return (nameOnly) => nameOnly.search(regex) === 0;
  } catch (error) {
    const hint = pattern.startsWith('*') ? ` For a pattern like ${pattern}, use antInclude.` : '';
    const message = `"${option}" takes a regular expression: ${(error as Error).message}.${hint}`;
    throw new LoadError('invalid-value', message, { option });
  }
}

function byExtension(extensions: readonly string[]): NameTest {
  const endings = extensions.map((extension) => `.${extension.replace(/^\./, '').toLowerCase()}`);
  return (nameOnly) => endings.some((ending) => nameOnly.toLowerCase().endsWith(ending));
}

/** `filterFile` or `filterDirectory`. */
export function conditionFilter(
  model: ExpressionModel | undefined,
  folder: Folder,
  endpoint: EndpointContext,
  charset: string | undefined,
): ((file: FoundFile) => Promise<boolean>) | undefined {
  if (!model) return undefined;
  const holds = endpoint.predicate(model);
  const preview = previewFor(model, folder, charset);
  return async (file) => {
    const exchange = await preview(file);
    return exchange !== undefined && holds(exchange);
  };
}
