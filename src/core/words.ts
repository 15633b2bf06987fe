/** `set-body` as `setBody`. */
export function camelCase(name: string): string {
  return name.includes('-')
    ? name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())
    : name;
}

/** `1 route`, `2 routes` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `name` as `Name`. */
export function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** A long list of names, written with white space between them. */
export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}
