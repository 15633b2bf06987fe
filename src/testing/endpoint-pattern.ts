import { normalUri, uriMatcher } from '../elements/errors/uri-pattern.js';

/** `scheme:path`, the part of a URI that says where it leads. */
export function addressOf(uri: string): string {
  return normalUri(uri)
    .replace(/\?.*/s, '')
    .replace(/^(?!https?:)([^:]*):\/\//, '$1:');
}

/**
 * Matches a component's name, a URI, a start with `*`, or a regular expression.
 * An endpoint may have more options than the pattern names.
 */
export function endpointMatcher(pattern: string): (uri: string) => boolean {
  const written = /^[\w+-]+$/.test(pattern) ? `${pattern}:*` : pattern;
  const [matchesWhole, matchesAddress] = [uriMatcher(written), uriMatcher(addressOf(written))];
  const options = optionsOf(written);
  return (uri) =>
    matchesWhole(uri) ||
    (matchesAddress(addressOf(uri)) && options.every((option) => optionsOf(uri).includes(option)));
}

function optionsOf(uri: string): string[] {
  return /\?(.*)/s.exec(normalUri(uri))?.[1]?.split('&') ?? [];
}
