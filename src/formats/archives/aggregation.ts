import * as z from 'zod';
import { isBinary, toBytes, toText } from '../../core/convert.js';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { type AggregationStrategy, GROUPED } from '../../support/aggregation/strategy.js';
import { type ArchiveKind, baseName, type Entry, safeEntryName } from './archive.js';
import { Archiver, FILE_NAME } from './archiver.js';

const options = z
  .object({
    preserveFolderStructure: z
      .boolean()
      .default(false)
      .describe('Keeps the folders of files in the archive.'),
    useFilenameHeader: z
      .boolean()
      .default(false)
      .describe('Names a body that is not a file by `CamelFileName`, not by its message id.'),
    useTempFile: z.boolean().optional().describe('Either way, a large archive is built on disk.'),
    allowEmptyFiles: z.boolean().default(false).describe('Empty bodies become entries too.'),
    filePrefix: z.string().default('').describe("The start of the archive's generated name."),
    fileSuffix: z
      .string()
      .optional()
      .describe('The end of that name; by default the usual extension.'),
  })
  .meta({ tuning: ['parentDir'] });

function entryNameOf(message: Exchange, given: z.output<typeof options>): string {
  const isFile = isBinary(message.body) && message.headers.has('CamelFileAbsolutePath');
  const path =
    isFile || given.useFilenameHeader ? toText(message.headers.get(FILE_NAME), message) : null;
  if (path === null) return message.id;
  return safeEntryName(isFile && !given.preserveFolderStructure ? baseName(path) : path);
}

/** `a.txt`, then `a (2).txt`: an entry must not take the place of an earlier one. */
function withDistinctNames(entries: readonly Entry[]): Entry[] {
  const uses = new Map<string, number>();
  return entries.map(({ name: wanted, content }) => {
    let name = wanted;
    let count = uses.get(wanted) ?? 1;
    while (uses.has(name)) name = wanted.replace(/(\.[^./]*)?$/, ` (${++count})$1`);
    uses.set(name, 1).set(wanted, count);
    return { name, content };
  });
}

export function archiveAggregation(kind: ArchiveKind): BeanTypeDefinition<typeof options> {
  const { title, extension } = kind;
  const name = `org.apache.camel.processor.aggregate.${extension}file.${title}AggregationStrategy`;
  return defineBeanType({
    name,
    summary: `Gathers the messages in one ${extension} file.`,
    example: `- split:
    tokenize: {token: ","}
    aggregationStrategy: "#class:${name}"
    steps:
      - log: "Adding \${body}"`,
    constructorOptions: [
      'preserveFolderStructure',
      'useFilenameHeader',
      'useTempFile',
      'allowEmptyFiles',
    ],
    options,
    async create(given, context): Promise<AggregationStrategy> {
      const archiver = await Archiver.create(kind, context);
      const entriesIn = (holder: Exchange | undefined): Entry[] =>
        (holder?.properties.get(GROUPED) ?? []) as Entry[];
      return {
        replayable: true,
        aggregate(aggregated, incoming) {
          const entries = entriesIn(aggregated);
          // In memory, since the file may be moved before the group is complete.
          const content = toBytes(incoming.body, incoming) ?? Buffer.alloc(0);
          if (content.length > 0 || given.allowEmptyFiles)
            entries.push({ name: entryNameOf(incoming, given), content });
          const holder = aggregated ?? incoming;
          holder.properties.set(GROUPED, entries);
          return holder;
        },
        async onCompletion(aggregated, input) {
          aggregated.body = await archiver.pack(
            withDistinctNames(entriesIn(aggregated)),
            input ?? aggregated,
          );
          aggregated.properties.delete(GROUPED);
          aggregated.headers.set(
            FILE_NAME,
            given.filePrefix + aggregated.id + (given.fileSuffix ?? `.${extension}`),
          );
        },
      };
    },
  });
}
