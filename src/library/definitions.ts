import type * as z from 'zod';
import { andThen, type Awaitable } from '../core/awaitable.js';
import type {
  ComponentDefinition,
  FormatDefinition,
  LanguageDefinition,
  StepDefinition,
} from '../core/definitions.js';
import type { FunctionDefinition, FunctionParameters } from '../core/functions.js';
import type { DefinitionKind, PluginTable } from '../core/plugins.js';
import type { Processor } from '../core/processor.js';

/* The same definitions as the built-in ones, marked with their kind, since a plugin has no table. */

const KIND = Symbol.for('camelts.kind');

function marked<D extends object>(kind: DefinitionKind, definition: D): D {
  const { name, options } = definition as { name?: unknown; options?: { shape?: unknown } };
  if (typeof name !== 'string' || options?.shape === undefined)
    throw new TypeError(
      'A definition needs a "name", and "options" made with option.object({...}).',
    );
  return { ...definition, [KIND]: kind };
}

export function kindOfDefinition(value: unknown): DefinitionKind | undefined {
  return (value as { [KIND]?: DefinitionKind } | null | undefined)?.[KIND];
}

export function tableOf(definitions: readonly { readonly name: string }[]): PluginTable {
  const table: Partial<Record<DefinitionKind, Record<string, () => unknown>>> = {};
  for (const definition of definitions) {
    const kind = kindOfDefinition(definition);
    if (!kind)
      throw new TypeError('A plugin is what defineStep, defineComponent or the like gives.');
    (table[kind] ??= {})[definition.name] = () => definition;
  }
  return table as PluginTable;
}

type Compiler<O, C> = (options: O, context: C) => Awaitable<Processor>;

/** The engine takes any result for a promise, and JavaScript such as `e => (e.body = 1)` has one by accident. */
function ignoringResults<O, C>(compile: Compiler<O, C>): Compiler<O, C> {
  return (options, context) =>
    andThen(compile(options, context), (processor): Processor => (exchange) => {
      const result: unknown = processor(exchange);
      const waits = typeof (result as { then?: unknown } | null | undefined)?.then === 'function';
      return waits ? Promise.resolve(result).then(() => undefined) : undefined;
    });
}

/** A step, such as `- audit: {level: high}`. */
export const defineStep = <S extends z.ZodObject>(step: StepDefinition<S>): StepDefinition<S> =>
  marked('steps', { ...step, compile: ignoringResults(step.compile.bind(step)) });

/** A URI scheme, for `from`, `to` or both. */
export const defineComponent = <S extends z.ZodObject>(
  component: ComponentDefinition<S>,
): ComponentDefinition<S> =>
  marked('components', {
    ...component,
    producer: component.producer && ignoringResults(component.producer.bind(component)),
  });

/** An expression language. Its text is the option `expression`. */
export const defineLanguage = <S extends z.ZodObject>(
  language: LanguageDefinition<S>,
): LanguageDefinition<S> => marked('languages', language);

/** A data format, for `marshal` and `unmarshal`. */
export const defineFormat = <S extends z.ZodObject>(
  format: FormatDefinition<S>,
): FormatDefinition<S> =>
  marked('formats', {
    ...format,
    marshal: ignoringResults((options, route) => format.marshal(options, route)),
    unmarshal: ignoringResults((options, route) => format.unmarshal(options, route)),
  });

const ARGUMENT_TYPES = ['text', 'integer', 'decimal', 'number', 'boolean', 'date', 'list', 'any'];

/** A function for formulas, such as `CARD_TOKEN(${pan})`. */
export function defineFunction<const P extends FunctionParameters>(
  definition: FunctionDefinition<P>,
): FunctionDefinition<P> {
  const { name, parameters, run } = definition as Record<keyof FunctionDefinition, unknown>;
  const isNamed = typeof name === 'string' && /^[A-Za-z_]\w*$/.test(name);
  if (!isNamed || typeof run !== 'function' || typeof parameters !== 'object' || !parameters)
    throw new TypeError(
      'A function needs a "name" of letters, digits and _, "parameters" and "run".',
    );
  for (const [parameter, type] of Object.entries(parameters))
    if (!ARGUMENT_TYPES.includes(String(type).replace(/\?$/, '')))
      throw new TypeError(
        `The type of "${parameter}" must be one of ${ARGUMENT_TYPES.join(', ')}.`,
      );
  const markedDefinition = { ...definition, [KIND]: 'functions' };
  return markedDefinition;
}
