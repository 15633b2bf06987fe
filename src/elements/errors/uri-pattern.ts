import { parseUri } from '../../core/uri.js';
import { namePattern } from '../../core/java/name-pattern.js';

/** Camel's own spelling of a URI: `scheme://path`, with the parameters in order. */
export function normalUri(uri: string): string {
  const parsed = parseUri(uri);
  if (!parsed) return uri;
  const query = parsed.query.map(({ name, value }) => `${name}=${value}`).sort();
  return `${parsed.scheme}://${parsed.path}${query.length > 0 ? '?' : ''}${query.join('&')}`;
}

/** Matches URIs exactly, by a start and `*`, or by a regular expression; with or without the `//`. */
export function uriMatcher(pattern: string): (uri: string) => boolean {
  const matches = namePattern(pattern);
  const exact = normalUri(pattern);
  return (uri) => {
    const normal = normalUri(uri);
    return (
      normal === exact || [normal, normal.replace('://', ':'), uri].some((form) => matches(form))
    );
  };
}
