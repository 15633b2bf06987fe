import { passesLuhn } from '../../support/luhn.js';
import { type Hide, matchAt } from './spans.js';

const FEWEST_DIGITS = 13;
const MOST_DIGITS = 19;
const USUAL_GROUP = 4;
// A form writes a space as a plus.
const SEPARATORS = ' -+\u00a0';
const LONG_RUN = /\d(?:[ \-+\u00a0]?\d){12}/g;

function isDigit(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= 48 && code <= 57;
}

function joinsGroups(text: string, at: number): boolean {
  return isDigit(text, at + 1) && SEPARATORS.includes(text.charAt(at));
}

/** Whole runs of 13 to 19 digits, perhaps in groups, that start with 2 to 6 and pass the Luhn check. */
export function findCardNumbers(text: string, hide: Hide): void {
  for (let found = matchAt(LONG_RUN, text, 0); found;) {
    let at = found.index;
    for (;;) {
      findCardFrom(text, at, at === found.index, hide);
      while (isDigit(text, at)) at++;
      if (!joinsGroups(text, at)) break;
      at++;
    }
    found = matchAt(LONG_RUN, text, at);
  }
}

/**
 * Other numbers may stand beside a card's, as in `2 4111 1111 1111 1111 12 29`. Such a part of
 * a run counts only if it is grouped as cards are, or any list of small numbers would hold one.
 */
function findCardFrom(text: string, start: number, startsRun: boolean, hide: Hide): void {
  if (text.charAt(start) < '2' || text.charAt(start) > '6') return;
  let digits = '';
  let groupedAsCard = true;
  for (let at = start; ; at++) {
    const groupStart = at;
    while (isDigit(text, at) && digits.length <= MOST_DIGITS) digits += text.charAt(at++);
    if (digits.length > MOST_DIGITS) return;
    const continues = joinsGroups(text, at);
    const counts = groupedAsCard || (startsRun && !continues);
    if (counts && digits.length >= FEWEST_DIGITS && passesLuhn(digits)) hide(start, at);
    if (!continues) return;
    groupedAsCard &&= at - groupStart >= USUAL_GROUP;
  }
}
