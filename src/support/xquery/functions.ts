import { toText } from '../../core/convert.js';
import { javaRegex, replaceAll } from '../../core/java/regex.js';
import { CAMEL_PREFIXES } from '../xml/namespaces.js';
import { type Fontoxpath, queryError } from './fontoxpath.js';
import { formatDate } from './format-date.js';
import { formatInteger } from './format-integer.js';
import { formatNumber } from './format-number.js';
import { groupPositions, keyText, sortedPositions } from './keys.js';

/* The standard functions that fontoxpath lacks, or has only in part: in XQuery, or in JavaScript under the prefix `js`. */

export const OWN = { prefix: 'camelts', uri: 'urn:camelts:xquery' } as const;
const NATIVE = 'urn:camelts:xquery:js';

const dateFormatter = (type: string): string => `
  declare function f:format-${type}($value as xs:${type}?, $picture as xs:string) {
    for $one in $value return js:format-date(string($one), $picture)
  };
  declare function f:format-${type}($value as xs:${type}?, $picture, $language, $calendar, $place) {
    if ($language[not(matches(., '^(en(-.*)?)?$'))] or $calendar[not(. = ('AD', 'ISO'))] or $place)
    then error(xs:QName('FOFD1340'), 'Dates print only in English, in the Gregorian calendar and in their own zone')
    else f:format-${type}($value, $picture)
  };`;

const MODULE = `
  module namespace f = '${OWN.uri}';
  declare namespace js = '${NATIVE}';
  ${['date', 'time', 'dateTime'].map(dateFormatter).join('')}
  declare function f:format-number($value, $picture as xs:string) {
    js:format-number(number(zero-or-one($value)), $picture)
  };
  declare function f:format-integer($value as xs:integer?, $picture as xs:string) {
    string(for $one in $value return js:format-integer($one, $picture))
  };
  declare function f:matches($text as xs:string?, $pattern as xs:string, $flags as xs:string) {
    js:matches(string($text), $pattern, $flags)
  };
  declare function f:replace($text as xs:string?, $pattern as xs:string, $new as xs:string, $flags as xs:string) {
    js:replace(string($text), $pattern, $new, $flags)
  };
  declare function f:tokenize($text as xs:string?, $pattern as xs:string, $flags as xs:string) {
    js:tokenize(string($text), $pattern, $flags)
  };
  declare function f:normalize-unicode($text as xs:string?) { js:normalize(string($text), 'NFC') };
  declare function f:normalize-unicode($text as xs:string?, $form as xs:string) {
    js:normalize(string($text), upper-case(normalize-space($form)))
  };
  declare function f:contains-token($texts, $token as xs:string) {
    ($texts ! tokenize(.)) = normalize-space($token)
  };
  declare function f:for-each-pair($first, $second, $action) {
    let $others := array { $second }
    for $one at $at in subsequence($first, 1, array:size($others))
    return $action($one, $others($at))
  };
  declare function f:sort($items) { f:sort($items, (), function($item) { $item }) };
  declare function f:sort($items, $collation, $key) {
    let $all := array { $items }
    return if (exists($collation)) then error(xs:QName('FOCH0002'), 'No collation is supported')
    else js:sorted(for $item in $all?* return f:sort-key($key($item)), '') ! $all(.)
  };
  declare function f:sort-key($value) {
    let $one := zero-or-one(data($value))
    return js:key(typeswitch ($one)
      case xs:dayTimeDuration return $one div xs:dayTimeDuration('PT1S')
      case xs:yearMonthDuration return $one div xs:yearMonthDuration('P1M')
      case xs:duration | xs:QName return string($one)
      default return $one)
  };
  declare function f:grouped($keys, $width) { js:grouped($keys, $width) };
  declare function f:sorted($keys, $columns) { js:sorted($keys, $columns) };`;

const DECLARED = new Set(
  Array.from(
    MODULE.matchAll(/declare function f:([\w-]+)\(([^)]*)\)/g),
    ([, name = '', parameters = '']) => `${name}#${parameters.split(',').length}`,
  ),
);

/** Sends the call of a missing standard function to its stand-in. */
export function resolveFunction(
  { prefix, localName }: { prefix: string | null; localName: string },
  arity: number,
): { namespaceURI: string; localName: string } | null {
  const isOwn = (!prefix || prefix === 'fn') && DECLARED.has(`${localName}#${arity}`);
  return isOwn ? { namespaceURI: OWN.uri, localName } : null;
}

/** XPath's pattern and flags as one pattern of Java's, which has all its syntax but subtraction. */
function patternOf(pattern: string, flags: string): string {
  if (/[^smixq]/.test(flags)) throw queryError('FORX0001', `"${flags}" are not flags of a pattern`);
  const inline = `(?U${flags.replace(flags.includes('q') ? /[^i]/g : /x/g, '')})`;
  if (flags.includes('q')) return inline + pattern.replace(/[^\p{L}\p{N}]/gu, '\\$&');
  if (/[^\\]-\[|\\[icIC]/.test(pattern))
    throw queryError('FORX0002', 'A pattern with flags cannot have \\i, \\c or a subtracted class');
  return (
    inline +
    pattern.replace(/\\[^]|\[(?:\\[^]|[^\]\\])*\]|[\s$]/g, (token) => {
      if (token === '$') return flags.includes('m') ? token : '\\z';
      return flags.includes('x') && token.length === 1 ? '' : token;
    })
  );
}

function tokenize(text: string, pattern: string): string[] {
  const parts: string[] = [];
  let end = 0;
  replaceAll(text, pattern, ({ 0: found, index }) => {
    parts.push(text.slice(end, index));
    end = index + found.length;
    return '';
  });
  return text === '' ? [] : [...parts, text.slice(end)];
}

function consuming(pattern: string): string {
  if (javaRegex(pattern).test('')) throw queryError('FORX0003', 'The pattern matches empty text');
  return pattern;
}

const prepared = new WeakSet<Fontoxpath>();

export function addFunctions(library: Fontoxpath): void {
  if (prepared.has(library)) return;
  prepared.add(library);
  library.registerCustomXPathFunction(
    { namespaceURI: CAMEL_PREFIXES.in, localName: 'header' },
    ['xs:string'],
    'xs:string?',
    ({ currentContext }, name: string) => toText(currentContext.headers.get(name)),
  );
  function add(
    localName: string,
    parameters: string,
    result: string,
    run: (...values: never[]) => unknown,
  ): void {
    const types = parameters.split(' ').map((type) => `xs:${type}`);
    const name = { namespaceURI: NATIVE, localName };
    library.registerCustomXPathFunction(name, types, `xs:${result}`, (_, ...values) =>
      run(...values),
    );
  }
  add('format-integer', 'integer string', 'string', formatInteger);
  add('format-number', 'double string', 'string', formatNumber);
  add('format-date', 'string string', 'string', formatDate);
  add(
    'matches',
    'string string string',
    'boolean',
    (text: string, pattern: string, flags: string) =>
      javaRegex(patternOf(pattern, flags)).test(text),
  );
  add(
    'replace',
    'string string string string',
    'string',
    (text: string, pattern: string, by: string, flags: string) =>
      replaceAll(text, consuming(patternOf(pattern, flags)), flags.includes('q') ? () => by : by),
  );
  add(
    'tokenize',
    'string string string',
    'string*',
    (text: string, pattern: string, flags: string) =>
      tokenize(text, consuming(patternOf(pattern, flags))),
  );
  add('normalize', 'string string', 'string', (text: string, form: string) =>
    form === '' ? text : text.normalize(form),
  );
  add('key', 'anyAtomicType?', 'string', keyText);
  add('grouped', 'string* integer', 'string*', groupPositions);
  add('sorted', 'string* string*', 'integer*', sortedPositions);
  library.registerXQueryModule(MODULE);
}
