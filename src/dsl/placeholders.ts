import type { DiagnosticCode } from '../core/problems.js';
import { didYouMean } from '../core/suggest.js';
import type { Properties } from './properties.js';

/** Stands where a placeholder has no value, so that the rest of a URI can still be checked. */
export const UNRESOLVED = '\uFFFF';

/** Stands where an optional placeholder has no value: its option is left out. */
export const OMITTED = '\uFFFE';

export type PlaceholderFault = (
  code: DiagnosticCode,
  message: string,
  offset: number,
  length: number,
) => void;

/** Replaces `{{name}}` in the text of route files. Message content never passes through here. */
export class Placeholders {
  constructor(
    readonly properties: Properties,
    private readonly parameters: ReadonlyMap<string, string | null> = new Map(),
  ) {}

  withParameters(parameters: ReadonlyMap<string, string | null>): Placeholders {
    return new Placeholders(this.properties, parameters);
  }

  lookUp(name: string): string | undefined {
    return this.parameters.has(name)
      ? (this.parameters.get(name) ?? undefined)
      : this.properties.get(name);
  }

  resolve(text: string, fault: PlaceholderFault, resolving: readonly string[] = []): string {
    let result = '';
    let done = 0;
    for (let span; (span = nextPlaceholder(text, done)); done = span.end) {
      const { start, end } = span;
      const faultHere: PlaceholderFault = (code, message) => {
        fault(code, message, start, end - start);
      };
      result +=
        text.slice(done, start) +
        this.valueOf(text.slice(start + 2, end - 2), faultHere, resolving);
    }
    return result + text.slice(done);
  }

  private valueOf(inner: string, fault: PlaceholderFault, resolving: readonly string[]): string {
    const key = this.resolve(inner, fault, resolving);
    if (key.includes(UNRESOLVED)) return UNRESOLVED;
    const [, optional, source, name = '', fallback] =
      /^(\?)?(?:(env|sys):)?([^:]*)(?::(.*))?$/s.exec(key) ?? [];
    if (resolving.includes(name)) {
      fault('invalid-value', `The property "${name}" refers to itself.`, 0, 0);
      return UNRESOLVED;
    }
    const value = source === 'env' ? this.properties.fromEnvironment(name) : this.lookUp(name);
    if (value !== undefined) return this.resolve(value, fault, [...resolving, name]);
    if (fallback !== undefined) return fallback;
    if (optional) return OMITTED;
    const what = source === 'env' ? 'environment variable' : 'property';
    fault(
      'unresolved',
      `The ${what} "${name}" is not set.${didYouMean(name, this.properties.names())}`,
      0,
      0,
    );
    return UNRESOLVED;
  }
}

function nextPlaceholder(text: string, from: number): { start: number; end: number } | undefined {
  let start = text.indexOf('{{', from);
  if (start < 0) return undefined;
  while (text[start + 2] === '{' && text[start + 3] !== '{') start++;
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    if (text.startsWith('{{', at)) depth++;
    else if (!text.startsWith('}}', at)) continue;
    else if (--depth === 0) return { start, end: at + 2 };
    at++;
  }
  return undefined;
}
