import type { Hide } from './spans.js';

/** Anything shorter would be found all over harmless text. */
const SHORTEST = 4;
const MOST_TO_SEARCH_SINGLY = 32;
const NEEDS_ESCAPES = /[^\w.~-]/;

/** Values to hide wherever they appear. */
export class SecretValues {
  private readonly values = new Set<string>();
  /** The lengths of the values that start with each four characters, longest first. */
  private readonly lengths = new Map<string, number[]>();

  add(value: string): void {
    if (value.trim().length < SHORTEST) return;
    for (const form of NEEDS_ESCAPES.test(value) ? writtenForms(value) : [value]) {
      this.values.add(form);
      const start = form.slice(0, SHORTEST);
      const lengths = this.lengths.get(start) ?? [];
      if (lengths.includes(form.length)) continue;
      this.lengths.set(
        start,
        [...lengths, form.length].sort((a, b) => b - a),
      );
    }
  }

  find(text: string, hide: Hide): void {
    if (this.values.size > MOST_TO_SEARCH_SINGLY) {
      this.findAllAtOnce(text, hide);
      return;
    }
    for (const value of this.values) {
      for (let at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length))
        hide(at, at + value.length);
    }
  }

  /** A secret parameter may be a long list, and a search for each value would take quadratic time. */
  private findAllAtOnce(text: string, hide: Hide): void {
    for (let at = 0; at + SHORTEST <= text.length; at++) {
      const length = this.lengths
        .get(text.slice(at, at + SHORTEST))
        ?.find((candidate) => this.values.has(text.slice(at, at + candidate)));
      if (length === undefined) continue;
      hide(at, at + length);
      at += Math.max(0, length - SHORTEST * SHORTEST);
    }
  }
}

/** The value as it is, and as it stands in JSON, in JSON within JSON, and in a decoded URL or form. */
function writtenForms(value: string): string[] {
  const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);
  const bytes = Buffer.from(value).toString('latin1');
  const inUrl = [bytes, bytes.replaceAll(' ', '+')];
  return [value, value.trim(), inJson(value), inJson(inJson(value)), ...inUrl];
}
