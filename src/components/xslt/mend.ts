import { formatDate } from '../../support/xquery/format-date.js';
import { formatNumber, type Symbols } from '../../support/xquery/format-number.js';
import type { Compiled } from './saxon-types.js';

/* Where SaxonJS gives a wrong result, the compiled stylesheet is changed to give the right one. */

const IXSL = 'Q{http://saxonica.com/ns/interactiveXSLT}';
const CHARACTERS = [
  'decimal-separator',
  'grouping-separator',
  'exponent-separator',
  'minus-sign',
  'percent',
  'per-mille',
  'zero-digit',
  'digit',
  'pattern-separator',
] as const;

/** A stylesheet can reach JavaScript only through a global name. */
export function offerFunctions(isLikeJava: () => boolean): void {
  const offered = {
    cameltsFormatNumber: (value: number, picture: string, symbols: string) =>
      formatNumber(value, picture, JSON.parse(symbols) as Partial<Symbols>, isLikeJava()),
    cameltsFormatDate: formatDate,
  };
  for (const [name, value] of Object.entries(offered))
    Object.defineProperty(globalThis, name, { value, configurable: true });
}

const text = (val: string): Compiled => ({ N: 'str', val });
const standard = (name: string, argument: Compiled): Compiled => ({ N: 'fn', name, C: [argument] });

function call(name: string, ...args: Compiled[]): Compiled {
  const global = { N: 'ifCall', name: `${IXSL}window` };
  return {
    N: 'ifCall',
    name: `${IXSL}call`,
    C: [global, text(name), { N: 'arrayBlock', C: args }],
  };
}

function symbolsOf(format: Compiled): Partial<Symbols> {
  const given = format as Partial<Symbols>;
  const characters = CHARACTERS.flatMap((name) =>
    given[name] === undefined ? [] : [[name, String.fromCodePoint(Number(given[name]))] as const],
  );
  return {
    ...Object.fromEntries(characters),
    ...(given.NaN !== undefined && { NaN: given.NaN }),
    ...(given.infinity !== undefined && { infinity: given.infinity }),
  };
}

/** Undefined if the name is computed, or does not tell the format without its namespace. */
function formatNamed(
  name: Compiled | undefined,
  formats: readonly Compiled[],
): Compiled | undefined {
  if (name && name.N !== 'str') return undefined;
  const local = (written: string | undefined): string | undefined =>
    written?.replace(/^.*[:}]/, '');
  const found = formats.filter((format) => local(format.name) === local(name?.val));
  return found.length === 1 ? found[0] : undefined;
}

function replacementOf(
  { name = '', C = [] }: Compiled,
  formats: readonly Compiled[],
): Compiled | undefined {
  const [value, picture, third] = C;
  if (!value) return undefined;
  // Where XSLT 1.0 turns a node into a number, as in `round(@price)`, the step that takes its value is missing.
  if (name === 'number' && value.N === 'first') return standard(name, { N: 'data', C: [value] });
  // It rounds halves up, and prints 9.999 as 10.0 and 0.0000001 as 1,e-7.00 by the picture #,##0.00.
  const format = name === 'format-number' && formatNamed(third, formats);
  if (format && picture)
    return call(
      'cameltsFormatNumber',
      standard('number', value),
      picture,
      text(JSON.stringify(symbolsOf(format))),
    );
  // It prints no milliseconds as 0 by [f001], and miscounts the weeks around New Year.
  if (
    !/^format-(date|time)/.test(name) ||
    third ||
    picture?.N !== 'str' ||
    !/\[[fWw]/.test(picture.val ?? '')
  )
    return undefined;
  return {
    N: 'forEach',
    C: [value, call('cameltsFormatDate', standard('string', { N: 'dot' }), picture)],
  };
}

export function mend(stylesheet: Compiled): void {
  const formats = (stylesheet.C ?? []).filter(({ N }) => N === 'decimalFormat');
  function visit(node: Compiled): void {
    node.C?.forEach(visit);
    // Its other fields, such as its role in its parent, stay.
    if (node.N === 'fn') Object.assign(node, replacementOf(node, formats));
    // In XSLT 1.0 a sum over text that is no number is NaN, and no failure.
    if (
      stylesheet.version === '10' &&
      node.N === 'fn' &&
      node.name === 'sum' &&
      node.C?.length === 1
    )
      node.C = [{ N: 'forEach', C: [...node.C, standard('number', { N: 'dot' })] }];
  }
  visit(stylesheet);
}
