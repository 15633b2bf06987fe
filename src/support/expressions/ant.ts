/** Matches relative paths against patterns in which `*` and `?` stay within a name and `**` spans folders. */
export function antMatcher(
  patterns: readonly string[],
  caseSensitive = true,
): (path: string) => boolean {
  const fold = (text: string): string => (caseSensitive ? text : text.toLowerCase());
  const parsed = patterns.map((pattern) => fold(pattern).split('/').filter(Boolean));
  const sameCharacter = (wanted: string, actual: string): boolean =>
    wanted === '?' || wanted === actual;
  const sameName = (wanted: string, actual: string): boolean =>
    matches([...wanted], [...actual], '*', sameCharacter);
  return (path) => {
    const names = fold(path).split('/');
    return parsed.some((pattern) => matches(pattern, names, '**', sameName));
  };
}

/** Only the latest wildcard is ever widened, so no name can make this slow, as it could a regular expression. */
function matches(
  pattern: readonly string[],
  items: readonly string[],
  wildcard: string,
  same: (wanted: string, actual: string) => boolean,
): boolean {
  let [at, item, lastWildcard, resume] = [0, 0, -1, 0];
  while (item < items.length) {
    const wanted = pattern[at];
    if (wanted === wildcard) [lastWildcard, resume] = [at++, item];
    else if (wanted !== undefined && same(wanted, items[item] as string))
      [at, item] = [at + 1, item + 1];
    else if (lastWildcard >= 0) [at, item] = [lastWildcard + 1, ++resume];
    else return false;
  }
  return pattern.slice(at).every((rest) => rest === wildcard);
}
