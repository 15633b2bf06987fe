import * as z from 'zod';
import { toText } from '../../core/convert.js';
import { defineFormat, type FormatDefinition } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { type ArchiveKind, baseName, type Entry, isFolder, safeEntryName } from './archive.js';
import { Archiver, contentOf, FILE_NAME } from './archiver.js';

const options = z.object({
  usingIterator: z
    .boolean()
    .default(false)
    .describe('Gives the entries for a split. Without it the archive must hold one file.'),
  allowEmptyDirectory: z
    .boolean()
    .default(false)
    .describe('The split also gets an empty message for each folder.'),
  preservePathElements: z
    .boolean()
    .default(false)
    .describe('Keeps the folders of `CamelFileName` in the archive.'),
  maxDecompressedSize: z
    .int()
    .min(-1)
    .optional()
    .describe(
      'The bytes that it may expand to, or -1 for any; by default `camelts.limits.expandedSize`.',
    ),
});

/** What macOS adds to an archive that a person makes. */
const FINDER_LITTER = /(^|\/)(__MACOSX\/|\.DS_Store$|\._[^/]*$)/;

function foldersOf(name: string): Entry[] {
  return [...name.matchAll(/\//g)].map(({ index }) => ({
    name: name.slice(0, index + 1),
    content: Buffer.alloc(0),
  }));
}

function onlyFile(entries: readonly Entry[], { title }: ArchiveKind): Entry {
  const all = entries.filter(({ name }) => !isFolder(name));
  const files = all.length > 1 ? all.filter(({ name }) => !FINDER_LITTER.test(name)) : all;
  const [file] = files;
  if (file && files.length === 1) return file;
  const message = file
    ? `${title} file has more than 1 entry. Set usingIterator: true, and split the body.`
    : `${title} file holds no file.`;
  throw new JavaException('java.lang.IllegalStateException', message);
}

export function archiveFormat(kind: ArchiveKind): FormatDefinition<typeof options> {
  const { extension } = kind;
  return defineFormat({
    name: `${extension}File`,
    summary: `Packs the body in a ${extension} file, or unpacks one.`,
    example: `- unmarshal:
    ${extension}File: {usingIterator: true}
- split:
    simple: "\${body}"
    streaming: true
    steps:
      - log: "Unpacked \${header.CamelFileName}"`,
    options,
    async marshal({ preservePathElements }, route) {
      const archiver = await Archiver.create(kind, route);
      return async (exchange) => {
        const path = toText(exchange.headers.get(FILE_NAME), exchange) ?? exchange.id;
        const name = safeEntryName(
          preservePathElements ? path.replace(/^([a-z]:)?[/\\]+/i, '') : baseName(path),
        );
        exchange.body = await archiver.pack(
          [...foldersOf(name), { name, content: contentOf(exchange) }],
          exchange,
        );
        exchange.headers.set(FILE_NAME, `${baseName(name)}.${extension}`);
      };
    },
    async unmarshal({ usingIterator, allowEmptyDirectory, maxDecompressedSize }, route) {
      const archiver = await Archiver.create(kind, route, maxDecompressedSize);
      return async (exchange) => {
        const entries = await archiver.unpack(exchange);
        if (usingIterator) {
          exchange.body = archiver.messagesOf(
            entries.filter(({ name }) => allowEmptyDirectory || !isFolder(name)),
            exchange,
          );
          return;
        }
        const { name, content } = onlyFile(entries, kind);
        exchange.body = content;
        exchange.headers.set(FILE_NAME, baseName(name));
      };
    },
  });
}
