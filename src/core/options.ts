import * as z from 'zod';
import type { EndpointModel, ExpressionModel, FormatModel, StepModel } from './model.js';
import type { Node } from './nodes.js';

/*
 * The vocabulary of option declarations, beside zod's own object, array, record, string, boolean,
 * int, number, enum and unknown. The reader converts text to each of them, so none needs `coerce`.
 */

export type OptionKind =
  | 'expression'
  | 'predicate'
  | 'template'
  | 'condition'
  | 'steps'
  | 'endpoint'
  | 'format'
  | 'duration'
  | 'bytes'
  | 'commaList'
  | 'node';

declare module 'zod' {
  interface GlobalMeta {
    kind?: OptionKind;
    /** Its value is masked wherever it appears. */
    secret?: boolean;
    /** Older names of this option, accepted with a warning. */
    formerly?: readonly string[];
    /** Other names that today's Camel accepts too, such as the XML element of a list's item. */
    aliases?: readonly string[];
    /** On an object: the option that a bare value or list stands for, as in `log: hello`. */
    shorthand?: string;
    /** On an object: JVM tuning options, accepted with a warning that they have no effect. */
    tuning?: readonly string[];
    /** On a nested object: its name in Camel's catalogue, which tells `unsupported` from a typo. */
    camelModel?: string;
  }
}

const made = new Map<string, z.ZodType>();

/** Schemas never change, so each of these is made once: making them is much of what a start costs. */
function once<S extends z.ZodType>(name: OptionKind | 'secret', make: () => S): S {
  if (!made.has(name)) made.set(name, make());
  return made.get(name) as S;
}

const marked = <T>(kind: OptionKind): z.ZodType<T> =>
  once(kind, () => z.custom<T>().meta({ kind }));

/** An expression in any language. Under the name `expression` it may also stand inline. */
export const expression = (): z.ZodType<ExpressionModel> => marked('expression');

export const predicate = (): z.ZodType<ExpressionModel> => marked('predicate');

/** Text that is a Simple template, such as a log message or a file name. */
export const template = (): z.ZodType<ExpressionModel> => marked('template');

/** Text that is a Simple predicate. */
export const condition = (): z.ZodType<ExpressionModel> => marked('condition');

/** Nested steps; none if absent. */
export const steps = (): z.ZodType<readonly StepModel[]> => marked('steps');

/** An endpoint URI. Under the name `uri` it takes in the `parameters` beside it. */
export const endpoint = (): z.ZodType<EndpointModel> => marked('endpoint');

/** A data format, which stands inline: `marshal: {json: {}}`. */
export const dataFormat = (): z.ZodType<FormatModel> => marked('format');

/** Milliseconds, written as `500`, `5s`, `1h30m` or `PT5S`. */
export const duration = (): z.ZodNumber =>
  once('duration', () => z.number().meta({ kind: 'duration' }));

/** Bytes, written as `1024`, `64kb` or `10MB`. */
export const byteSize = (): z.ZodNumber => once('bytes', () => z.number().meta({ kind: 'bytes' }));

/** A list of words, written as a list or as `a, b, c`. */
export const commaList = (): z.ZodArray<z.ZodString> =>
  once('commaList', () => z.array(z.string()).meta({ kind: 'commaList' }));

/** A switch, with its default and its description. */
export const flag = (byDefault: boolean, description: string): z.ZodDefault<z.ZodBoolean> =>
  z.boolean().default(byDefault).describe(description);

/** Optional text, with its description. */
export const text = (description: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(description);

/** Text such as a password, which logs must never show. */
export const secret = (): z.ZodString => once('secret', () => z.string().meta({ secret: true }));

/** The nodes as written, to be read later, as a template's route is at each use. */
export const unread = (): z.ZodType<Node> => marked('node');
