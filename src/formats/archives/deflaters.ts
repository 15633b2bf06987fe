import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createDeflate, createGunzip, createGzip, createInflate } from 'node:zlib';
import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { defineFormat } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';
import { chunksOf } from '../../support/bodies/chunks.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { Spool } from '../../support/bodies/spool.js';
import { spooledBody } from '../output.js';
import { expansionLimits } from './archiver.js';
import { Expansion } from './expansion.js';

const UNLIMITED = -1;

function through(create: () => Transform, context: Context, mostBytes?: number): Processor {
  const bodies = bodyLimits(context);
  const limits = expansionLimits(context, mostBytes);
  return async (exchange) => {
    const spool = new Spool(bodies);
    const expansion = new Expansion(limits);
    let refusal: unknown;
    async function gather(output: AsyncIterable<Buffer>): Promise<void> {
      try {
        for await (const chunk of output) {
          expansion.addBytes(chunk.length);
          spool.write(chunk);
        }
      } catch (error) {
        // The pipeline may report only that it was cut short.
        refusal = error;
        throw error;
      }
    }
    try {
      await pipeline(chunksOf(exchange.body, exchange), create(), gather);
      exchange.body = spooledBody(spool, exchange);
    } catch (thrown) {
      const error = (refusal ?? thrown) as NodeJS.ErrnoException;
      if (!error.code?.startsWith('Z_')) throw error;
      const className =
        error.code === 'Z_BUF_ERROR' ? 'java.io.EOFException' : 'java.util.zip.ZipException';
      throw new JavaException(
        className,
        `The body is not compressed in this format, or is damaged: ${error.message}`,
      );
    } finally {
      spool.discard();
    }
  };
}

export const gzipDeflater = defineFormat({
  name: 'gzipDeflater',
  summary: 'Compresses the body with gzip, or expands it.',
  example: '- unmarshal: {gzipDeflater: {}}',
  options: z.object({}),
  marshal: (_options, route) => through(createGzip, route, UNLIMITED),
  unmarshal: (_options, route) => through(createGunzip, route),
});

export const zipDeflater = defineFormat({
  name: 'zipDeflater',
  summary:
    'Compresses the body as a zlib stream, or expands it. For .zip files there is `zipFile`.',
  example: '- marshal:\n    zipDeflater: {compressionLevel: 9}',
  options: z.object({
    compressionLevel: z
      .int()
      .min(-1)
      .max(9)
      .default(-1)
      .describe('From 0, none, to 9, the most; -1 is the usual.'),
  }),
  marshal: ({ compressionLevel: level }, route) =>
    through(() => createDeflate({ level }), route, UNLIMITED),
  unmarshal: (_options, route) => through(createInflate, route),
});
