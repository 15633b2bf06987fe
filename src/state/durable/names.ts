import { createHash } from 'node:crypto';

const LONGEST = 400;

/** Any text in a form that every database takes: with no NUL and no half of a surrogate pair. */
export const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);

export const unescaped = (text: string): string => JSON.parse(`"${text}"`) as string;

/** Short enough for an index. No escaped text starts as a hash does. */
export function storedKey(key: string): string {
  const text = escaped(key);
  return text.length <= LONGEST ? text : `\\#${createHash('sha256').update(text).digest('hex')}`;
}

/** It holds no colon, so that one can follow it in a Redis key. */
export const spaceOf = (kind: string, name: string): string =>
  `${kind}/${storedKey(name).replaceAll('%', '%25').replaceAll(':', '%3A')}`;

export const nameOf = (space: string): string =>
  decodeURIComponent(space.slice(space.indexOf('/') + 1));
