import * as z from 'zod';
import { defineBeanType } from '../../core/definitions.js';
import { split } from '../../core/java/regex.js';
import { LoadError } from '../../core/problems.js';

const PACKAGE = 'org.apache.camel.component.dataset';

const common = {
  size: z.int().min(0).optional().describe('How many messages there are.'),
  defaultHeaders: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('Headers for every message.'),
  reportCount: z
    .int()
    .default(-1)
    .describe('Progress is logged after every so many messages; by default a fifth of them.'),
  outputTransformer: z.string().optional().describe('A processor bean that adjusts each message.'),
};

type Common = z.output<z.ZodObject<typeof common>>;

/** A number of messages, whose bodies come round again when they run out. */
export class DataSet {
  readonly size: number;
  readonly reportCount: number;

  constructor(
    readonly options: Common,
    private readonly bodies: readonly unknown[],
    defaultSize = bodies.length,
  ) {
    this.size = options.size ?? defaultSize;
    if (this.size > 0 && bodies.length === 0)
      throw new LoadError('invalid-value', 'The data set has a size, but no bodies.');
    const { reportCount } = options;
    this.reportCount = Math.max(
      1,
      reportCount < 0 ? Math.floor(this.size / 5) : reportCount || this.size,
    );
  }

  bodyAt(index: number): unknown {
    return this.bodies[index % this.bodies.length] ?? null;
  }
}

const exampleOf = (type: string, properties: string): string => `- beans:
    - name: samples
      type: ${PACKAGE}.${type}
      properties: ${properties}`;

export const simpleDataSet = defineBeanType({
  name: `${PACKAGE}.SimpleDataSet`,
  summary: 'The same body a number of times, 10 by default.',
  example: exampleOf('SimpleDataSet', '{size: 100, defaultBody: ping}'),
  constructorOptions: ['size'],
  options: z.object({
    ...common,
    defaultBody: z.unknown().default('<hello>world!</hello>').describe('The body.'),
  }),
  create: (options) => new DataSet(options, [options.defaultBody], 10),
});

export const listDataSet = defineBeanType({
  name: `${PACKAGE}.ListDataSet`,
  summary: 'The bodies of a list.',
  example: exampleOf('ListDataSet', '{defaultBodies: [red, green]}'),
  options: z.object({
    ...common,
    defaultBodies: z.array(z.unknown()).default([]).describe('The bodies.'),
  }),
  create: (options) => new DataSet(options, options.defaultBodies),
});

export const fileDataSet = defineBeanType({
  name: `${PACKAGE}.FileDataSet`,
  summary: 'The bodies in a text file.',
  constructorOptions: ['sourceFile', 'delimiter'],
  options: z.object({
    ...common,
    sourceFile: z.string().describe('The file.'),
    delimiter: z.string().optional().describe('A regular expression that stands between bodies.'),
  }),
  create(options, context) {
    const { text } = context.resource(options.sourceFile, { in: options, option: 'sourceFile' });
    const { delimiter } = options;
    const lines = text.replaceAll('\r\n', '\n');
    if (delimiter === undefined) return new DataSet(options, [text]);
    return new DataSet(options, split(/\r|\\r/.test(delimiter) ? text : lines, delimiter));
  },
});
