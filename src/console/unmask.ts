import { MASK } from '../support/logging/masks.js';
import { Refusal } from './refusal.js';

const CONTEXT = 60;
const MOST_MASKS = 500;

/** What each mask of `shown` stands for in `original`. Undefined where that is in doubt. */
export function hiddenPieces(original: string, shown: string): (string | undefined)[] {
  const literals = shown.split(MASK);
  const [first = '', ...inner] = literals;
  const last = inner.pop();
  if (last === undefined) return [];
  const unknown = literals.slice(1).map(() => undefined);
  if (!original.startsWith(first) || !original.endsWith(last)) return unknown;
  const middle = original.slice(first.length, original.length - last.length);

  // Each literal lies somewhere from its earliest place to its latest; only a single place is sure.
  let from = 0;
  const earliest = inner.map((literal) => {
    const at = middle.indexOf(literal, from);
    from = at < 0 ? Infinity : at + literal.length;
    return at;
  });
  if (earliest.includes(-1)) return unknown;
  let until = middle.length;
  const latest = inner
    .toReversed()
    .map((literal) => (until = middle.lastIndexOf(literal, until - literal.length)));
  const places = latest.reverse().map((at, index) => (at === earliest[index] ? at : NaN));
  return unknown.map((_, index) => {
    const start = index === 0 ? 0 : (places[index - 1] ?? NaN) + (inner[index - 1]?.length ?? 0);
    const end = places[index] ?? middle.length;
    return Number.isNaN(start + end) ? undefined : middle.slice(start, end);
  });
}

/** Puts the secrets back into text that was edited in its masked form. It refuses rather than guess. */
export function unmask(original: string, shown: string, edited: string, subject: string): string {
  const literals = edited.split(MASK);
  if (literals.length === 1 || shown === original) return edited;
  const before = shown.split(MASK);
  const pieces = hiddenPieces(original, shown);
  return literals.reduce((text, literal, index) => {
    const source = literals.length > MOST_MASKS ? undefined : sourceOf(index - 1, literals, before);
    const piece = source === undefined ? undefined : pieces[source];
    if (piece !== undefined) return text + piece + literal;
    throw new Refusal(
      422,
      `It is unclear which hidden value a ${MASK} in ${subject} stands for. Leave the text before it as it was, or type a value in its place.`,
    );
  });
}

/** Which mask of the text as shown has become mask number `index` of the edited text. */
function sourceOf(
  index: number,
  edited: readonly string[],
  shown: readonly string[],
): number | undefined {
  const lead = (literals: readonly string[], at: number): string =>
    (literals[at] ?? '').slice(-CONTEXT);
  const nameOf = (literals: readonly string[], at: number): string =>
    /[\p{L}\p{N}_.-]+(?=[^\p{L}\p{N}_.-]*$)/u.exec(lead(literals, at))?.[0] ?? '';
  const namesakes = (literals: readonly string[]): number[] =>
    literals
      .slice(1)
      .flatMap((_, at) => (nameOf(literals, at) === nameOf(edited, index) ? at : []));

  // A mask is known by the name before it, and among namesakes by the text around it.
  const candidates = namesakes(shown);
  if (candidates.length === 1) return candidates[0];
  const fitting = candidates.filter((at) => {
    const [tail, own] = [shown[at + 1] ?? '', edited[index + 1] ?? ''];
    return (
      lead(shown, at) === lead(edited, index) && tail.slice(0, CONTEXT) === own.slice(0, CONTEXT)
    );
  });
  if (fitting.length === 1) return fitting[0];
  // With none added or removed, they are taken to be in their old order.
  if (candidates.length === 0)
    return shown.length === 2 && edited.length === 2 && shown[1] === edited[1] ? 0 : undefined;
  const own = namesakes(edited);
  return own.length === candidates.length ? candidates[own.indexOf(index)] : undefined;
}
