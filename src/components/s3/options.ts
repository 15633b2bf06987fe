import * as z from 'zod';
import { flag, secret, template, text } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { SCHEDULED_POLL_TUNING, scheduledPollOptions } from '../../support/polling/options.js';
import { OPERATION_WORDS } from './producer.js';

/** What aws2-s3 and minio spell alike. */
export const BUCKET_OPTIONS = {
  accessKey: secret().optional().describe('The id of the key to sign with.'),
  secretKey: secret().optional().describe('The secret of that key.'),
  region: text('The region; AWS_REGION, or else us-east-1, unless set.'),
  policy: text('A policy, as JSON, for a bucket that is created.'),
  prefix: text('Takes or lists only the keys that start with this.'),
  delimiter: text('Leaves out the keys that have this after the prefix.'),
  maxConnections: z.int().min(1).default(60).describe('The most connections to the server.'),
  maxMessagesPerPoll: z.int().default(10).describe('The most objects to take at a poll.'),
  deleteAfterRead: flag(true, 'Deletes an object once its route has succeeded.'),
  moveAfterRead: flag(false, 'First copies it to the destination bucket.'),
  operation: text(OPERATION_WORDS),
  keyName: template().optional().describe("The object's key, where no header gives it."),
  storageClass: text('The storage class of new objects.'),
  ...scheduledPollOptions,
};

export const BUCKET_TUNING = [...SCHEDULED_POLL_TUNING, 'lazyStartProducer'];

export const regionOf = (written: string | undefined): string =>
  written?.toLowerCase().replaceAll('_', '-') || process.env.AWS_REGION || 'us-east-1';

export function serverUrl(written: string, option: string): URL {
  if (/^https?:\/\//.test(written) && URL.canParse(written)) return new URL(written);
  throw new LoadError(
    'invalid-value',
    `${option} must be a URL such as https://storage.example.com.`,
    { option },
  );
}

export function destinationOf(bucket: string | undefined, option: string): string {
  if (bucket) return bucket;
  throw new LoadError('missing-option', `moveAfterRead needs ${option}.`, {
    option: 'moveAfterRead',
  });
}
