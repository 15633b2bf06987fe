import { NamedValues } from './named-values.js';

/** A message's headers. Names ignore letter case, and keep the spelling that was set first. */
export class Headers extends NamedValues {
  override keyOf(name: string): string {
    return name.toLowerCase();
  }

  override copy(): Headers {
    return new Headers(this.share());
  }
}

/** Whether a lower-case header name is one of those that steer Camel's components. */
export function isInternalHeader(key: string): boolean {
  // Every header of every request is asked about twice, and most fail at the first letter.
  const first = key[0];
  if (first === 'c') return key[1] === 'a' && key.startsWith('camel');
  return first === 'o' && key.startsWith('org.apache.camel.');
}

/**
 * The one door for names that come from outside: requests, forms, brokers and mail.
 * It drops `Camel*` names, and gathers a repeated name into a list.
 */
export function addExternalHeader(headers: Headers, name: string, value: unknown): void {
  const key = name.toLowerCase();
  if (isInternalHeader(key)) return;
  const earlier = headers.getByKey(key);
  if (Array.isArray(earlier)) earlier.push(value);
  else headers.setByKey(key, name, earlier === undefined ? value : [earlier, value]);
}
