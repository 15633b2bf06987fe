import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { type Node, nodeOf } from '../../core/nodes.js';
import { unread } from '../../core/options.js';
import { LoadError, type Where } from '../../core/problems.js';
import type { Position } from '../../core/source.js';
import { didYouMean, looseName } from '../../core/suggest.js';

export const TEMPLATE_OPTIONS = z.object({
  id: z.string().describe('The name that its uses give.'),
  parameters: z
    .array(
      z
        .object({
          name: z.string().describe('The route has it as {{name}}.'),
          required: z.boolean().default(true).describe('If false, the route has it as {{?name}}.'),
          defaultValue: unread().optional().describe('Its value where a use gives none.'),
          secret: z.boolean().default(false).describe('Masks its value in logs.'),
        })
        .meta({ camelModel: 'templateParameter' }),
    )
    .default([])
    .meta({ aliases: ['templateParameter'] })
    .describe('What each use fills in.'),
  beans: z
    .array(unread())
    .default([])
    .meta({ aliases: ['templateBean'] })
    .describe('Beans that each use gets its own of, as {{name}}.'),
  route: unread().optional().describe('The route.'),
  from: unread().optional().describe('The route, without the wrapper.'),
});

export interface Parameter {
  readonly name: string;
  readonly required?: boolean;
  /** May hold placeholders. */
  readonly default?: string | undefined;
  readonly secret?: boolean;
}

export type ParameterValues = ReadonlyMap<string, string | null>;

/** A route with blanks: a routeTemplate, or a Kamelet. */
export interface Template {
  readonly id: string;
  /** For a built-in Kamelet: values that follow from those that were given, and replace them. */
  readonly derive?: ((values: ParameterValues) => Record<string, string | null>) | undefined;
  readonly parameters: readonly Parameter[];
  readonly beans: readonly Node[];
  readonly route: Node;
  readonly at: Position;
}

export function templateOf(options: z.output<typeof TEMPLATE_OPTIONS>, at: Position): Template {
  const { id, beans, from } = options;
  if ((options.route === undefined) === (from === undefined))
    throw new LoadError('missing-option', `The template "${id}" needs either "route" or "from".`, {
      at,
    });
  const route = options.route ?? withEntries(nodeOf({}, at), { from });
  const parameters = options.parameters.map(({ defaultValue, ...parameter }) => ({
    ...parameter,
    default: defaultValue && textOf(defaultValue),
  }));
  return { id, parameters, beans, route, at };
}

function textOf(node: Node): string | undefined {
  if (node.kind === 'list') return node.items.map(textOf).join(',');
  return node.kind === 'scalar' ? (node.value ?? undefined) : undefined;
}

/** A map with these entries set, where they are given. */
export function withEntries(node: Node, values: Readonly<Record<string, Node | undefined>>): Node {
  if (node.kind !== 'map') return node;
  const added = Object.entries(values).flatMap(([key, value]) =>
    value ? [{ key, at: value.at, value }] : [],
  );
  const kept = node.entries.filter(({ key }) => !added.some((entry) => entry.key === key));
  return { ...node, entries: [...kept, ...added] };
}

/** The templates and Kamelets of the given files, by id. */
export function templatesOf(context: Context): Map<string, Template> {
  return context.local('templates', () => new Map<string, Template>());
}

export interface Filling {
  readonly values: Map<string, string | null>;
  /** The required parameters that have no value. */
  readonly missing: readonly string[];
}

/** Each parameter's value: as given, or else from `lookUp`, or else its default. */
export function fillIn(
  { id, parameters }: Pick<Template, 'id' | 'parameters'>,
  given: readonly (readonly [name: string, value: string, where?: Where])[],
  lookUp: (name: string) => string | undefined,
  context: Context,
): Filling {
  const names = parameters.map(({ name }) => name);
  const values = new Map<string, string | null>();
  for (const [name, value, where] of given) {
    const declared = names.includes(name)
      ? name
      : names.find((one) => looseName(one) === looseName(name));
    values.set(declared ?? name, value);
    if (declared === undefined)
      context.warn(
        'suspicious',
        `${id} declares no parameter "${name}".${didYouMean(name, names)}`,
        where,
      );
  }
  const missing: string[] = [];
  for (const { name, required, default: byDefault } of parameters) {
    const value = values.get(name) ?? lookUp(name) ?? byDefault ?? null;
    values.set(name, value);
    if (value === null && required) missing.push(name);
  }
  return { values, missing };
}

export function hideSecrets(
  parameters: readonly Parameter[],
  values: ParameterValues,
  { log }: Context,
): void {
  for (const { name, secret, default: byDefault } of parameters) {
    const value = values.get(name);
    if (secret && value && value !== byDefault) log.addSecret(value);
  }
}
