import { didYouMean } from '../../core/suggest.js';
import { parseReference } from '../../support/params/references.js';
import { ExactNumber } from '../../support/params/values.js';
import { argumentCounts, type FormulaFunction, type Kind, signatureOf } from './declare.js';
import { calculated } from './kinds.js';
import type { Scanner } from './scanner.js';
import type { Span, Term } from './syntax.js';

/* References, text and calls: all that may stand outside arithmetic. */

const NAME = /([A-Za-z_]\w*)(\s*)([([]?)/y;
const REFERENCE = /\$\{([^{}\n]*)\}/y;
const SUFFIX = /\.(?:length\b(?:\(\s*\))?|rightString([[(]))/iy;
const ARGUMENT_END = /\s*(?:[,)\]]|$)/y;
const BRACKETS = /\[(?:\$\{[^{}]*\}|"[^"]*"|'[^']*'|[^[\]"'$]|\$(?!\{))*\]\s*[,)]/y;
const MOST_SUFFIXES = 8;
const LITERAL_COMMA = '<,>';

const fixed = (value: unknown, span: Span): Term => ({ type: 'fixed', value, ...span });

/** `${name}`, with its suffixes. */
export function readReference(scanner: Scanner): Term {
  const start = scanner.at;
  const written = scanner.take(REFERENCE) ?? scanner.fail('This ${ has no closing }.', start, 2);
  const reference = parseReference(written.slice(2, -1), start + 2);
  let term: Term = { type: 'reference', reference, ...scanner.since(start) };
  for (let count = 0; count < MOST_SUFFIXES; count++) {
    const [suffix, opening] = scanner.peek(SUFFIX) ?? [];
    if (suffix === undefined) return term;
    scanner.at += suffix.length;
    const callee = scanner.functions.get(opening ? 'RIGHTSTRING' : 'LENGTH') as FormulaFunction;
    const args: Term[] = opening ? readArguments(scanner, callee, opening, [term]) : [term];
    term = callOf(scanner, callee, args, start);
  }
  return scanner.fail('This reference has too many suffixes.', start);
}

/** Text and references, up to where `ends` says. One reference alone keeps its type. */
export function readText(
  scanner: Scanner,
  ends: (character: string) => boolean,
  style: 'whole' | 'bare' | 'quoted',
): Term {
  const start = scanner.at;
  const parts: Term[] = [];
  let plain = '';
  const endPlain = (): void => {
    if (plain !== '') parts.push(fixed(plain, scanner.since(start)));
    plain = '';
  };
  while (scanner.next !== '') {
    if (scanner.text.startsWith('${', scanner.at)) {
      endPlain();
      parts.push(readReference(scanner));
    } else if (style !== 'whole' && scanner.skip(LITERAL_COMMA)) plain += ',';
    else if (ends(scanner.next)) break;
    else plain += scanner.text.charAt(scanner.at++);
  }
  if (style === 'bare') plain = plain.trimEnd();
  endPlain();
  const span = scanner.since(start);
  const [only = fixed('', span)] = parts;
  const isAlone = parts.length <= 1 && (style !== 'quoted' || only.type === 'fixed');
  return isAlone ? only : { type: 'text', parts, ...span };
}

export function readQuoted(scanner: Scanner): Term {
  const start = scanner.at;
  const quote = scanner.text.charAt(scanner.at++);
  const term = readText(scanner, (character) => character === quote, 'quoted');
  if (!scanner.skip(quote)) scanner.fail(`This ${quote} is never closed.`, start);
  return { ...term, ...scanner.since(start) };
}

/**
 * The call that starts here, if one does. `isBareCall` decides for a name with no brackets,
 * such as NOW, and is asked with the scanner after that name.
 */
export function readCall(
  scanner: Scanner,
  isBareCall: (name: string) => boolean,
): Term | undefined {
  const start = scanner.at;
  const [whole, name = '', gap, opening] = scanner.peek(NAME) ?? [];
  if (whole === undefined) return undefined;
  const callee = scanner.functions.get(name.toUpperCase());
  if (!callee) {
    if (opening !== '(' || gap) return undefined;
    const hint = didYouMean(name, scanner.functions.keys());
    return scanner.fail(`There is no function "${name}".${hint}`, start, name.length);
  }
  // "Length (cm)" is text, and "LENGTH (${s})" is not.
  const isMeant = !gap || name === name.toUpperCase() || scanner.text.includes('${', start);
  if (isMeant && (opening === '(' || (opening === '[' && callee.spelling === 'brackets'))) {
    scanner.at += whole.length;
    return callOf(scanner, callee, readArguments(scanner, callee, opening, []), start);
  }
  scanner.at += name.length;
  if (callee.bare && isBareCall(name)) {
    const args = callee.bare.map((value) => fixed(value, scanner.since(start)));
    return callOf(scanner, callee, args, start);
  }
  scanner.at = start;
  return undefined;
}

function callOf(scanner: Scanner, callee: FormulaFunction, args: Term[], start: number): Term {
  const counts = argumentCounts(callee);
  const span = scanner.since(start);
  if (counts.includes(args.length)) return { type: 'call', callee, args, ...span };
  const wanted = counts.join(', ').replace(/, (?=\d+$)/, ' or ');
  const takes = `${wanted} argument${wanted === '1' ? '' : 's'}`;
  const hint = args.length > Math.max(...counts) ? ' Write a comma within one as <,>.' : '';
  const message = `${signatureOf(callee)} takes ${takes}, not ${args.length}.${hint}`;
  return scanner.fail(message, start, span.length);
}

function readArguments(
  scanner: Scanner,
  callee: FormulaFunction,
  opening: string,
  args: Term[],
): Term[] {
  const opened = scanner.at - 1;
  const closing = opening === '(' ? ')' : ']';
  const kinds = Object.values(callee.parameters);
  return scanner.nested(() => {
    scanner.skipSpace();
    if (scanner.skip(closing)) return args;
    for (;;) {
      const takesDash = callee.spelling === 'dash' && args.length === 0;
      const operand = takesDash ? readOperand(scanner) : undefined;
      args.push(operand ?? readArgument(scanner, kinds[args.length], closing));
      scanner.skipSpace();
      if (scanner.skip(closing)) return args;
      if (scanner.next === '') scanner.fail(`This ${opening} has no closing ${closing}.`, opened);
      if (!scanner.skip(',') && !(operand && scanner.skip('-')))
        scanner.fail(`Expected a comma or ${closing} after this argument of ${callee.name}.`);
      scanner.skipSpace();
    }
  });
}

export function readOperand(scanner: Scanner): Term | undefined {
  const isReference = scanner.text.startsWith('${', scanner.at);
  return isReference ? readReference(scanner) : readCall(scanner, () => true);
}

function readArgument(scanner: Scanner, kind: Kind | undefined, closing: string): Term {
  const { next, at: start } = scanner;
  if (next === '"' || next === "'") {
    // With more after its closing quote it is bare text, as the date pattern 'T'HH is.
    const close = scanner.text.indexOf(next, start + 1);
    if (close < 0 || scanner.peek(ARGUMENT_END, close + 1)) return readQuoted(scanner);
  }
  if ((!kind || kind.brackets) && scanner.peek(BRACKETS)) return readList(scanner, kind);
  const call = readCall(scanner, (name) => {
    const isCall = kind?.bare === 'value' || (kind?.bare === 'text' && name === name.toUpperCase());
    return isCall && scanner.peek(ARGUMENT_END) !== null;
  });
  if (call) return call;
  const term = readText(scanner, argumentEnd(closing, next === '{' && isJson(scanner)), 'bare');
  if (kind?.bare !== 'list' || term.type !== 'fixed') return term;
  if (term.value === '') scanner.fail('Expected the name of a list here.', start);
  const reference = parseReference(String(term.value), start);
  return { type: 'reference', reference, ...scanner.since(start) };
}

const isJson = (scanner: Scanner): boolean => scanner.peek(/\{\s*"/y) !== null;

/** Brackets within bare text come in pairs, and a JSON object keeps its commas. */
function argumentEnd(closing: string, json: boolean): (character: string) => boolean {
  let depth = 0;
  let inString = false;
  let escaped = false;
  return (character) => {
    if (inString) {
      inString = escaped || character !== '"';
      escaped = !escaped && character === '\\';
    } else if (depth === 0 && (character === ',' || character === closing)) return true;
    else if (json && character === '"') inString = true;
    else if (character === (json ? '{' : '(')) depth++;
    else if (character === (json ? '}' : ')') && depth > 0) depth--;
    return false;
  };
}

function typedTerm(term: Term): Term {
  if (term.type !== 'fixed' || typeof term.value !== 'string') return term;
  const { value } = term;
  if (value === 'true' || value === 'false') return { ...term, value: value === 'true' };
  // A code such as 007 stays text.
  const number = /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value) ? ExactNumber.read(value) : undefined;
  return number ? { ...term, value: number.scale > 0 ? number : calculated(number) } : term;
}

function readList(scanner: Scanner, kind: Kind | undefined): Term {
  const start = scanner.at++;
  const parts: Term[] = [];
  const endsItem = (character: string): boolean => /[\s\]]/.test(character);
  for (scanner.skipSpace(); !scanner.skip(']'); scanner.skipSpace()) {
    if (scanner.next === '') scanner.fail('This [ has no closing ].', start);
    const isQuoted = scanner.next === '"' || scanner.next === "'";
    const item = isQuoted ? readQuoted(scanner) : readText(scanner, endsItem, 'bare');
    parts.push(kind?.typed && !isQuoted ? typedTerm(item) : item);
  }
  return { type: 'list', parts, ...scanner.since(start) };
}
