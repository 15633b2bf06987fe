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
