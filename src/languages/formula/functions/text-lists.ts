import { parseJson } from '../../../core/java/json.js';
import { isMap, mapGet, mapOf } from '../../../core/java/maps.js';
import { valueAt } from '../../../support/params/paths.js';
import { ExactNumber, parameterText } from '../../../support/params/values.js';
import { declare, type Kind } from '../declare.js';
import { Fault, orFault } from '../fault.js';
import { count, list, name, path, text, values, words } from '../kinds.js';
import type { Sizes } from '../sizes.js';

/* Between lists and the text that holds them. */

const MOST_LEVELS = 32;
const EXACT = { fraction: (digits: string) => ExactNumber.read(digits) };

/** JSON text, or a parameter that holds a map or list. */
export const json: Kind = {
  bare: 'text',
  read: (value) =>
    Array.isArray(value) || isMap(value)
      ? value
      : orFault('must be JSON.', () => parseJson(parameterText(value), EXACT)),
};

function joined(outer: unknown, field: string, seps: readonly string[], sizes: Sizes): string {
  let result = '';
  function add(value: unknown, level: number): void {
    if (!Array.isArray(value)) result += parameterText(isMap(value) ? mapGet(value, field) : value);
    else
      value.forEach((item, index) => {
        if (index > 0) result += seps[level] ?? '';
        add(item, level + 1);
      });
    sizes.checkText(result.length);
  }
  add(outer, 0);
  return result;
}

interface Layout {
  readonly levels: readonly string[];
  readonly field: readonly string[];
  readonly seps: readonly string[];
  readonly extraNames: readonly string[];
  readonly extraValues: readonly unknown[];
  readonly level: number;
}

function checkLayout(layout: Partial<Layout>): undefined {
  const { levels, field, seps, extraNames, extraValues, level } = layout;
  const refuse = (message: string): never => {
    throw new Fault(message);
  };
  if (field && field.length > 1) refuse('"field" must be one name, or [].');
  if (seps?.includes('')) refuse('a separator is empty.');
  if (extraNames?.length && extraValues && extraNames.length !== extraValues.length)
    refuse('each extra name needs one extra value.');
  if (!levels) return undefined;
  if (levels.length < 1 || levels.length > MOST_LEVELS) refuse(`give 1 to ${MOST_LEVELS} levels.`);
  if (seps && seps.length !== levels.length) refuse('give one separator for each level.');
  if (extraValues?.length && level !== undefined && level >= levels.length)
    refuse('"level" counts the levels from 0, and is past the last.');
  if (extraNames?.length && field?.length === 0 && level === levels.length - 1)
    refuse('extra names on the innermost level need a "field".');
  return undefined;
}

function listsFrom(source: string, layout: Layout, sizes: Sizes): unknown[] {
  const { levels, field, seps, extraNames, extraValues, level } = layout;
  const extras = extraNames.map((extra, index) => [extra, extraValues[index]] as const);
  let elements = 0;
  function listAt(part: string, depth: number): unknown[] {
    const isInnermost = depth === levels.length - 1;
    const key = isInnermost ? field[0] : levels[depth + 1];
    const element = (value: unknown): unknown =>
      key === undefined ? value : mapOf([...(depth === level ? extras : []), [key, value]]);
    const pieces = part === '' ? [] : part.split(seps[depth] as string);
    const leading = depth === level && extras.length === 0 ? extraValues : [];
    sizes.checkList((elements += pieces.length + leading.length));
    if (isInnermost) return [...leading, ...pieces].map(element);
    return [...leading, ...pieces.map((piece) => element(listAt(piece, depth + 1)))];
  }
  return listAt(source, 0);
}

export const textListFunctions = [
  declare({
    name: 'CREATE_VALUE_AS_STRING_FROM_ARRAYS',
    summary:
      'Joins `field` of the elements of nested lists, with one separator a level, outermost first. Plain values ignore `field`.',
    parameters: { path: list, field: name, seps: words },
    examples: [
      {
        formula: 'CREATE_VALUE_AS_STRING_FROM_ARRAYS(runs[].items[],id,[; <,>])',
        given: { runs: [{ items: [{ id: 7 }, { id: 8 }] }, { items: [{ id: 9 }] }] },
        gives: '7,8;9',
      },
    ],
    run: ({ path: lists, field, seps }, { sizes }) => joined(lists, field, seps, sizes),
  }),
  declare({
    name: 'CREATE_ARRAYS_FROM_STRING_WITH_ATTRIBUTES',
    summary:
      'Cuts text into nested lists, one for each of `levels`. With a `field`, the innermost values are put under that name. The elements at `level`, counted from 0, gain the extra fields; with no `extraNames`, each list there starts with the `extraValues`.',
    parameters: {
      s: text,
      levels: words,
      field: words,
      seps: words,
      extraNames: words,
      extraValues: values,
      level: count,
    },
    examples: [
      {
        formula:
          'CREATE_ARRAYS_FROM_STRING_WITH_ATTRIBUTES(7+8;9,[runs items],[],[; +],[state],[new],0)',
        gives: '[{"state":"new","items":["7","8"]},{"state":"new","items":["9"]}]',
      },
      {
        formula: 'CREATE_ARRAYS_FROM_STRING_WITH_ATTRIBUTES(7+8,[items],[id],[+],[],[0],0)',
        gives: '[{"id":"0"},{"id":"7"},{"id":"8"}]',
      },
    ],
    check: checkLayout,
    run(args, { sizes }) {
      checkLayout(args);
      return listsFrom(args.s, args, sizes);
    },
  }),
  declare({
    name: 'GET_VALUE_FROM_JSON_PAYLOAD',
    summary: 'What lies at `path` in JSON text. Lists count from 0.',
    parameters: { json, path },
    examples: [
      {
        formula: 'GET_VALUE_FROM_JSON_PAYLOAD(${body},fees[0].due)',
        given: { body: '{"fees":[{"due":1.50}]}' },
        gives: '1.50',
      },
    ],
    run: (args) => valueAt(args.json, args.path),
  }),
];
