import * as z from 'zod';
import {
  type BeanTypeDefinition,
  defineBeanType,
  type FormatDefinition,
} from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { archiveAggregation } from './aggregation.js';
import { type ArchiveKind, isFolder } from './archive.js';
import { Archiver } from './archiver.js';
import { archiveFormat } from './format.js';

function archiveSplitter(kind: ArchiveKind): BeanTypeDefinition {
  const name = `org.apache.camel.dataformat.${kind.extension}file.${kind.title}Splitter`;
  return defineBeanType({
    name,
    summary: `An expression that gives the files in a ${kind.extension} file, for a split.`,
    example: `- split:
    ref: "#class:${name}"
    streaming: true
    steps:
      - log: "Unpacked \${header.CamelFileName}"`,
    options: z.object({}),
    async create(_options, context) {
      const archiver = await Archiver.create(kind, context);
      return {
        async evaluate(exchange: Exchange) {
          const entries = await archiver.unpack(exchange);
          return archiver.messagesOf(
            entries.filter((entry) => !isFolder(entry.name)),
            exchange,
          );
        },
      };
    },
  });
}

/** The three ways in which routes use a kind of archive. */
export interface ArchiveDefinitions {
  format: FormatDefinition;
  splitter: BeanTypeDefinition;
  aggregation: BeanTypeDefinition;
}

export function archiveDefinitions(kind: ArchiveKind): ArchiveDefinitions {
  return {
    format: archiveFormat(kind),
    splitter: archiveSplitter(kind),
    aggregation: archiveAggregation(kind),
  };
}
