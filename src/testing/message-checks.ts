import { decodeSavedText } from '../core/charsets.js';
import { JsonSyntaxError, parseJson } from '../core/java/json.js';
import type { Log } from '../core/log.js';
import { placeOf } from '../core/source.js';
import { didYouMean } from '../core/suggest.js';
import { jsonOf, readBeside, textOf } from './content.js';
import { aligned, difference, excerpt, outlined } from './difference.js';
import type { Failure } from './failure.js';
import type { MessageCheck, TextCheck, ValueCheck } from './format.js';
import type { Seen } from './message.js';

/** What a text fails to do, each with the option that asked for it. */
export function unmet(check: TextCheck, text: string): (readonly [string, string])[] {
  const { contains, lacks, pattern } = check;
  const quoted = (option: string, fault: string) => (piece: string) =>
    [option, `${fault} "${piece}"`] as const;
  return [
    ...contains
      .filter((piece) => !text.includes(piece))
      .map(quoted('contains', 'does not contain')),
    ...lacks.filter((piece) => text.includes(piece)).map(quoted('lacks', 'contains')),
    ...(pattern === undefined || RegExp(pattern).test(text)
      ? []
      : [['pattern', `does not match /${pattern}/`] as const]),
  ];
}

/** Compares one message with what a test says of it. `subject` is such as "the reply". */
export class MessageJudge {
  constructor(
    private readonly subject: string,
    private readonly seen: Pick<Seen, 'exchange'>,
    private readonly log: Log,
    private readonly folder: string,
  ) {}

  message(check: MessageCheck, seen: Seen): Failure[] {
    const body = `The body of ${this.subject}`;
    return [
      ...(check.body ? this.equal(body, textOf(check.body), seen.text, check, 'body') : []),
      ...this.file(body, check, seen),
      ...this.json(body, check, 'json', seen),
      ...this.json(body, check, 'jsonContains', seen),
      ...this.text(body, check, seen.text),
      ...(['header', 'variable'] as const).flatMap((kind) =>
        Object.entries(check[`${kind}s`]).flatMap(([name, wanted]) => {
          const values = seen[`${kind}s`];
          const hint = values.has(name) ? '' : didYouMean(name, values.keys());
          const value = values.get(name) as string | null | undefined;
          return this.value(`${kind} ${name}`, wanted, value ?? undefined, `${name}: `, hint);
        }),
      ),
    ];
  }

  /** `key` goes before the value where it is shown, since masking goes by names. */
  value(name: string, check: ValueCheck, text: string | undefined, key = '', hint = ''): Failure[] {
    const what = `The ${name} of ${this.subject}`;
    if (text === undefined)
      return check.absent ? [] : [this.failure(`${what} is absent.${hint}`, check, 'equals')];
    if (check.absent)
      return [this.failure(`${what} is there.`, check, 'absent', excerpt(this.mask(key + text)))];
    return [
      ...this.equal(what, key + (check.equals ?? text), key + text, check, 'equals'),
      ...this.text(what, check, text, key),
    ];
  }

  private text(what: string, check: TextCheck, text: string, key = ''): Failure[] {
    return unmet(check, text).map(([option, fault]) =>
      this.failure(`${what} ${fault}. It is:`, check, option, excerpt(this.mask(key + text))),
    );
  }

  private file(what: string, check: MessageCheck, { bytes, text }: Seen): Failure[] {
    if (check.file === undefined) return [];
    const wanted = readBeside(this.folder, check.file);
    if (bytes?.equals(wanted)) return [];
    if (bytes?.includes(0)) {
      const sizes = `${bytes.length} bytes came, and it has ${wanted.length}`;
      return [this.failure(`${what} differs from ${check.file}: ${sizes}.`, check, 'file')];
    }
    // Editors and Git change a text file's line ends, and add one at its end.
    const lines = (all: string): string => all.replaceAll('\r\n', '\n').replace(/\n$/, '');
    return this.equal(what, lines(decodeSavedText(wanted)), lines(text), check, 'file');
  }

  private json(
    what: string,
    check: MessageCheck,
    key: 'json' | 'jsonContains',
    seen: Seen,
  ): Failure[] {
    const node = check[key];
    if (!node) return [];
    const expected = parseJson(jsonOf(node));
    try {
      const actual = aligned(parseJson(seen.json), expected, key === 'jsonContains');
      return this.equal(what, outlined(expected), outlined(actual), check, key);
    } catch (error) {
      if (!(error instanceof JsonSyntaxError)) throw error;
      return [
        this.failure(`${what} is not JSON. It is:`, check, key, excerpt(this.mask(seen.text))),
      ];
    }
  }

  private equal(
    what: string,
    wanted: string,
    found: string,
    owner: object,
    key: string,
  ): Failure[] {
    if (wanted === found) return [];
    const details = difference(this.mask(wanted), this.mask(found));
    return [this.failure(`${what} differs (- expected, + actual):`, owner, key, details)];
  }

  private failure(message: string, owner: object, option: string, details?: string[]): Failure {
    return { message: this.mask(message), details, at: placeOf(owner, option) };
  }

  private mask(text: string): string {
    return this.log.mask(text, this.seen.exchange);
  }
}
