import type { Context } from '../../core/context.js';
import { defineSetting } from '../../core/definitions.js';
import { byteSize } from '../../core/options.js';

export const bufferedBody = defineSetting({
  key: 'camelts.limits.bufferedBody',
  summary:
    'The size of a file or download that a step may read into memory whole. Larger ones can still be copied, sent and split.',
  schema: byteSize()
    .min(0)
    .default(256 * 1024 * 1024),
});

export const spoolThreshold = defineSetting({
  key: 'camelts.limits.spoolThreshold',
  summary: 'The size past which a file, upload or download is kept on disk instead of in memory.',
  schema: byteSize()
    .min(0)
    .default(1024 * 1024),
});

export interface BodyLimits {
  readonly bufferedBody: number;
  readonly spoolThreshold: number;
}

/** Call it while compiling, and keep the result. */
export function bodyLimits(context: Context): BodyLimits {
  const buffered = context.setting(bufferedBody);
  return {
    bufferedBody: buffered,
    spoolThreshold: Math.min(buffered, context.setting(spoolThreshold)),
  };
}
