import type { Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import type { Processor } from '../../core/processor.js';
import { words } from '../../core/words.js';
import type { Parameter, ParameterValues, Template } from '../templates/template.js';

interface Described {
  readonly summary: string;
  readonly parameters: readonly Parameter[];
}

/** A Kamelet that is a route: plain data in the shape of the YAML, with `{{parameters}}`. */
export interface RouteKamelet extends Described, Pick<Template, 'derive'> {
  /** Its own beans, as a template declares them. */
  readonly beans?: readonly object[];
  readonly from: {
    readonly uri: string;
    readonly parameters?: object;
    readonly steps: readonly object[];
  };
}

/** An action that no steps express. */
export interface CodeKamelet extends Described {
  compile(values: ParameterValues, route: RouteContext): Awaitable<Processor>;
}

export type BuiltInKamelet = RouteKamelet | CodeKamelet;

/** One file's Kamelets, by name. */
export type KameletFamily = Readonly<Record<string, BuiltInKamelet>>;

export const required = (name: string): Parameter => ({ name, required: true });

export const optional = (name: string, byDefault?: string): Parameter => ({
  name,
  default: byDefault,
});

/** Optional parameters with no default, from names with white space between them. */
export const optionals = (names: string): Parameter[] => words(names).map((name) => optional(name));
export const secret = (parameter: Parameter): Parameter => ({ ...parameter, secret: true });

/** Endpoint parameters that take the Kamelet's parameters of the same names, where those are set. */
export const passedOn = (parameters: readonly Parameter[]): Record<string, string> =>
  Object.fromEntries(parameters.map(({ name }) => [name, `{{?${name}}}`]));

/** The route of an action or a sink. */
export const taking = (...steps: object[]): RouteKamelet['from'] => ({
  uri: 'kamelet:source',
  steps,
});

/** A step that sets a header from the first of some others that is there. */
export const headerFrom = (name: string, ...others: string[]): object => ({
  choice: {
    when: others.map((other) => ({
      simple: `\${header[${other}]} != null`,
      steps: [{ setHeader: { name, header: other } }],
    })),
  },
});

/** The last step of a source. */
export const HAND_ON = { to: 'kamelet:sink' };

export const textIn = (values: ParameterValues, name: string): string => values.get(name) ?? '';
