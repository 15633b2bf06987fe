import type { Context } from '../../core/context.js';
import { isMap } from '../../core/java/maps.js';
import { wasWritten } from '../../core/source.js';
import { parameterText } from '../../support/params/values.js';
import { invalid } from '../faults.js';
import type { Notation } from '../media.js';
import { readDefault, treeOf } from './defaults.js';
import { plainOf, WRONG_SHAPE } from './navigation.js';
import type { ParameterOptions } from './options.js';
import { compileRules } from './rules.js';
import { valueTypeOf } from './types.js';
import { type Violation, violation } from './violations.js';

/** Gives a node's value in the parameter's type, or null, and adds the rules that it breaks. */
export type Checker = (node: unknown, notation: Notation, broken: Set<Violation>) => unknown;

type Type = ParameterOptions['type'];

const PLAIN: readonly Type[] = ['text', 'integer', 'float', 'boolean', 'date', 'image', 'hash'];
const ORDERED: readonly Type[] = ['text', 'integer', 'float', 'date'];
const TYPES_BY_OPTION = Object.entries<readonly Type[]>({
  minLength: PLAIN,
  maxLength: PLAIN,
  regex: PLAIN,
  map: PLAIN,
  min: ORDERED,
  max: ORDERED,
  format: ['date'],
  algorithm: ['hash'],
  expression: ['hash'],
  salt: ['hash'],
  create: ['hash'],
  verify: ['hash'],
});

export async function compileChecker(
  options: ParameterOptions,
  context: Context,
): Promise<Checker> {
  for (const [option, types] of TYPES_BY_OPTION) {
    if (!wasWritten(options, option) || types.includes(options.type)) continue;
    const advice = types.length === 1 ? ` Add "type: ${types.join()}".` : '';
    throw invalid(options, option, `"${option}" does not apply to ${options.type}.${advice}`);
  }
  const substitutes = options.map && new Map(Object.entries(options.map));
  const check = await presentChecker(options, context);
  const fallback = await defaultOf(options, check, context);
  const missing = options.required && violation(options.name, 'required', 'is required');
  return (node, notation, broken) => {
    if (node !== null) return check(node, notation, broken, substitutes);
    if (missing) broken.add(missing);
    return fallback();
  };
}

type PresentChecker = (
  ...given: [...Parameters<Checker>, substitutes?: ReadonlyMap<string, string> | undefined]
) => unknown;

async function presentChecker(
  options: ParameterOptions,
  context: Context,
): Promise<PresentChecker> {
  const type = valueTypeOf(options);
  const rules = await compileRules(options, type, context);
  const notSingle = violation(options.name, 'type', 'must be a single value');
  const garbled = violation(options.name, 'type', 'must be URL-encoded UTF-8');
  const isObject = options.type === 'object';
  // Pretty-printed XML sets a number or date between line breaks.
  const ignoresSpace = options.type !== 'text';

  return (node, notation, broken, substitutes) => {
    if (isObject && node !== WRONG_SHAPE) return node;
    const plain = plainOf(node, notation);
    if (
      typeof plain !== 'string' &&
      (plain === WRONG_SHAPE || Array.isArray(plain) || isMap(plain))
    ) {
      broken.add(notSingle);
      return null;
    }
    let text = parameterText(plain);
    // What the decoder of a form or query leaves for bytes that are no text.
    if (notation === 'form' && text.includes('\ufffd')) {
      broken.add(garbled);
      return null;
    }
    if (ignoresSpace && notation === 'xml') text = text.trim();
    text = substitutes?.get(text) ?? text;
    const value = type.convert(text);
    if (value === undefined) {
      broken.add(type.mismatch);
      return null;
    }
    for (const rule of rules) if (!rule.passes(value, text)) broken.add(rule.broken);
    return value;
  };
}

async function defaultOf(
  options: ParameterOptions,
  check: PresentChecker,
  context: Context,
): Promise<() => unknown> {
  const node = options.default;
  const given = node && (await readDefault(node, context));
  if (!node || given === undefined || given === null) return () => null;
  if (options.required)
    throw invalid(options, 'default', 'A required parameter cannot have a default.');
  // A route may change its tree, which must not reach the next message.
  if (options.type === 'object') return () => treeOf(node, given);
  const broken = new Set<Violation>();
  const value = check(given, 'json', broken);
  for (const { message } of broken)
    throw invalid(options, 'default', `The default is not valid: ${message}.`);
  return () => value;
}
