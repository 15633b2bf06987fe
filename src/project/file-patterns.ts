import path from 'node:path';
import type { Setting } from '../core/definitions.js';
import type { Properties } from '../dsl/properties.js';
import { routesExclude, routesInclude } from '../runtime/settings.js';
import { antMatcher } from '../support/expressions/ant.js';

/** Which of the route files found in folders count, by `routesIncludePattern` and `routesExcludePattern`. */
export function routeFileFilter(properties: Properties, folder: string): (file: string) => boolean {
  const matcher = ({ key }: Setting): ((name: string) => boolean) | undefined => {
    const patterns = properties.setting(key)?.split(',').map(asAntPattern);
    return patterns && antMatcher(patterns);
  };
  const [included, excluded] = [matcher(routesInclude), matcher(routesExclude)];
  return (file) => {
    const name = path.relative(folder, file).replaceAll(path.sep, '/');
    return (included?.(name) ?? true) && !excluded?.(name);
  };
}

// A class path has no fixed root here, so a pattern that does not say `file:` matches at any depth.
function asAntPattern(written: string): string {
  const [, scheme, pattern = ''] =
    /^(?:(file|classpath):)?(?:\.\/)?([^?]*)/.exec(written.trim()) ?? [];
  return scheme === 'file' ? pattern : `**/${pattern}`;
}
