import type { DiagnosticCode } from '../core/problems.js';
import { didYouMean } from '../core/suggest.js';
import {
  FIRST_PLACEHOLDER_LIMITS,
  type PlaceholderLimits,
  placeholderNesting,
  placeholderSize,
} from './limits.js';
import {
  PLACEHOLDER_FUNCTIONS,
  type PlaceholderFunction,
  VAULT_FUNCTIONS,
} from './placeholder-functions.js';
import type { Properties } from './properties.js';

/** Stands where a placeholder has no value, so that the rest of a URI can still be checked. */
export const UNRESOLVED = '\uFFFF';

/** Stands where an optional placeholder has no value: its option is left out. */
export const OMITTED = '\uFFFE';

// To place a fault is to search its text, so without an end to them the time would be quadratic.
const MOST_FAULTS_A_TEXT = 100;

export type PlaceholderFault = (
  code: DiagnosticCode,
  message: string,
  offset: number,
  length: number,
) => void;

/** Replaces `{{name}}` in the text of route files. Message content never passes through here. */
export class Placeholders {
  private readonly expanded = new Map<string, string>();

  constructor(
    readonly properties: Properties,
    private readonly parameters: ReadonlyMap<string, string | null> = new Map(),
    readonly limits: PlaceholderLimits = { ...FIRST_PLACEHOLDER_LIMITS },
  ) {}

  withParameters(parameters: ReadonlyMap<string, string | null>): Placeholders {
    return new Placeholders(this.properties, parameters, this.limits);
  }

  lookUp(name: string): string | undefined {
    return this.parameters.has(name)
      ? (this.parameters.get(name) ?? undefined)
      : this.properties.get(name);
  }

  resolve(text: string, fault: PlaceholderFault, resolving: readonly string[] = []): string {
    // As in Camel, escapes mean something only in text that has an opening pair of braces.
    if (!text.includes('{{')) return text;
    let result = '';
    let done = 0;
    let faults = 0;
    for (const { start, end } of placeholdersIn(text)) {
      const faultHere: PlaceholderFault = (code, message) => {
        faults++;
        fault(code, message, start, end - start);
      };
      result += unescape(text.slice(done, start));
      result += this.valueOf(text.slice(start + 2, end - 2), faultHere, resolving);
      done = end;
      if (faults >= MOST_FAULTS_A_TEXT) return UNRESOLVED;
      if (result.length <= this.limits.size) continue;
      faultHere('limit', `Placeholders expand to more than ${placeholderSize.key} allows.`, 0, 0);
      return UNRESOLVED;
    }
    return result + unescape(text.slice(done));
  }

  private valueOf(inner: string, fault: PlaceholderFault, resolving: readonly string[]): string {
    const refuse = (code: DiagnosticCode, message: string): string => {
      fault(code, message, 0, 0);
      return UNRESOLVED;
    };
    const { nesting } = this.limits;
    if (resolving.length > nesting)
      return refuse(
        'limit',
        `Placeholders nest more than ${nesting} deep (${placeholderNesting.key}).`,
      );
    const written = this.resolve(inner, fault, [...resolving, '']);
    if (written.includes(UNRESOLVED)) return UNRESOLVED;
    const { source, name, fallback, optional, negated, verbatim } = parseKey(written);
    if (
      source === undefined &&
      fallback !== undefined &&
      VAULT_FUNCTIONS.has(name) &&
      this.lookUp(name) === undefined
    ) {
      return refuse(
        'unsupported',
        `camelts does not read the ${name} vault. Pass the secret in, as {{env:NAME}} or {{secret:name/key}}.`,
      );
    }
    if (source === undefined && name !== '' && resolving.includes(name)) {
      return refuse('invalid-value', `The property "${name}" refers to itself.`);
    }
    const found = source
      ? source.find(name, this.properties, (key) => this.lookUp(key))
      : this.lookUp(name);
    // What a function finds is data, such as a password with braces in it.
    const value =
      found === undefined
        ? fallback
        : source || verbatim
          ? found
          : this.expand(name, found, fault, resolving);
    if (value !== undefined) return negated ? negate(value) : value;
    if (optional) return OMITTED;
    const hint = source ? '' : didYouMean(name, this.properties.names());
    return refuse('unresolved', `The ${source?.noun ?? 'property'} "${name}" is not set.${hint}`);
  }

  /** Remembers, so that properties which each name the next twice cost no more than their count. */
  private expand(
    name: string,
    value: string,
    fault: PlaceholderFault,
    resolving: readonly string[],
  ): string {
    const known = resolving.length > 0 ? this.expanded.get(name) : undefined;
    if (known !== undefined && !known.includes(UNRESOLVED)) return known;
    if (known !== undefined) {
      fault('unresolved', `The property "${name}" cannot be resolved.`, 0, 0);
      return UNRESOLVED;
    }
    const expanded = this.resolve(value, fault, [...resolving, name]);
    this.expanded.set(name, expanded);
    return expanded;
  }
}

interface Key {
  readonly source: PlaceholderFunction | undefined;
  readonly name: string;
  readonly fallback: string | undefined;
  readonly optional: boolean;
  readonly negated: boolean;
  readonly verbatim: boolean;
}

/** `?name`, `!name`, `name:default`, `function:name:default`, `name?nested=false` */
function parseKey(written: string): Key {
  const key = written.replace(/\?nested=(true|false)$/, '');
  const [, marks = '', rest = ''] = /^([?!]{0,2})(.*)$/s.exec(key) ?? [];
  const parts = rest.split(':');
  const source = parts.length > 1 ? PLACEHOLDER_FUNCTIONS.get(parts[0] ?? '') : undefined;
  const [name = '', ...fallback] = source ? parts.slice(1) : parts;
  return {
    source,
    name: name.replace(/^\?/, ''),
    fallback: fallback.length > 0 ? fallback.join(':') : undefined,
    optional: marks.includes('?') || name.startsWith('?'),
    negated: marks.includes('!'),
    verbatim: written.endsWith('?nested=false'),
  };
}

function negate(value: string): string {
  const word = value.toLowerCase();
  return word === 'true' || word === 'false' ? String(word === 'false') : value;
}

function unescape(text: string): string {
  return text.replace(/\\(\{\{|\}\})/g, '$1');
}

/** The outermost placeholders. Braces without a partner, as in JSON, are text. */
function placeholdersIn(text: string): { start: number; end: number }[] {
  const spans: { start: number; end: number }[] = [];
  const open: number[] = [];
  // Of three opening braces, the first is text.
  for (const { 0: mark, index } of text.matchAll(/\\(?:\{\{|\}\})|\{\{(?!\{(?!\{))|\}\}/g)) {
    if (mark === '{{') open.push(index);
    const start = mark === '}}' ? open.pop() : undefined;
    if (start === undefined) continue;
    while ((spans.at(-1)?.start ?? -1) > start) spans.pop();
    spans.push({ start, end: index + 2 });
  }
  return spans;
}
