import { Exchange } from '../core/exchange.js';
import { toException } from '../core/java/exceptions.js';
import { MASK } from '../support/logging/masks.js';
import { keptSize } from './limits.js';
import { Refusal } from './refusal.js';
import { SECTIONS, type Snapshot } from './snapshot.js';
import { hiddenPieces, unmask } from './unmask.js';
import type { Value } from './values.js';
import type { Veil } from './veil.js';

/** What the user wrote. Whatever is absent stays as it was captured. */
export interface Edits {
  readonly body?: string | undefined;
  readonly headers?: readonly (readonly [name: string, value: string])[] | undefined;
}

/** A live copy of a captured message, with its real values. */
export function revive(snapshot: Snapshot, veil: Veil, { body, headers }: Edits = {}): Exchange {
  const exchange = new Exchange();
  exchange.pattern = snapshot.pattern;
  veil.passOn(exchange.transaction);
  for (const secret of secretsOf(snapshot, veil)) exchange.transaction.addSecret(secret);
  for (const section of SECTIONS) {
    if (section === 'headers' && headers) continue;
    for (const [name, { kept }] of snapshot[section])
      if (kept) exchange[section].set(name, kept.revive());
  }
  const captured = new Map(
    [...snapshot.headers].map(([name, value]) => [veil.mask(name).toLowerCase(), { name, value }]),
  );
  for (const [name, text] of headers ?? []) {
    const known = captured.get(name.toLowerCase());
    if (!known && text.includes(MASK))
      throw new Refusal(
        422,
        `The header ${name} is new, so its ${MASK} stands for nothing. Type its value.`,
      );
    exchange.headers.set(
      known?.name ?? name,
      known ? edit(known.value, text, veil, `the header ${name}`) : text,
    );
  }
  exchange.body = edit(snapshot.body, body, veil, 'the body');
  return exchange;
}

/** Each text that a mask hides in this message. */
export function secretsOf(snapshot: Snapshot, veil: Veil): string[] {
  const values = [snapshot.body, ...SECTIONS.flatMap((section) => [...snapshot[section].values()])];
  return values.flatMap(({ kept, text, partial }) => {
    if (kept?.text === undefined) return [];
    const shown = veil.mask(partial ? kept.text : text);
    return shown === kept.text
      ? []
      : hiddenPieces(kept.text, shown).flatMap((piece) => piece || []);
  });
}

function edit(
  { kept, text, partial }: Value,
  edited: string | undefined,
  veil: Veil,
  subject: string,
): unknown {
  const shown = veil.mask(text);
  if (edited === undefined || edited === shown) {
    if (kept) return kept.revive();
    throw new Refusal(
      422,
      `The console did not keep ${subject}: it is larger than ${keptSize.key}, or can be read only once.`,
    );
  }
  if (partial && edited.includes(MASK))
    throw new Refusal(
      422,
      `Only the start of ${subject} was shown. Leave it as it is, or replace all of it.`,
    );
  const plain = kept?.text === undefined ? edited : unmask(kept.text, shown, edited, subject);
  try {
    return kept ? kept.rewrite(plain) : plain;
  } catch (thrown) {
    const cause = veil.mask(toException(thrown).message);
    throw new Refusal(
      422,
      `As captured, ${subject} was a map or a list, so it must be JSON. ${cause}`,
    );
  }
}
