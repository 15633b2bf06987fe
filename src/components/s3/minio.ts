import type * as Sdk from '@aws-sdk/client-s3';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { flag, text } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { bucketConsumer, bucketPoller, type Reading } from './consumer.js';
import { S3Headers } from './headers.js';
import type { Writing } from './operations.js';
import { BUCKET_OPTIONS, BUCKET_TUNING, destinationOf, regionOf, serverUrl } from './options.js';
import { bucketProducer } from './producer.js';
import { Store } from './store.js';

const PART_SIZE = 25 * 1024 * 1024;
const HOUR_S = 3600;

const OPTIONS = z
  .object({
    bucketName: z.string().min(1).describe('The bucket.'),
    endpoint: z.string().describe("The server's URL, or its host name."),
    proxyPort: z.int().min(1).max(65535).optional().describe("The server's port."),
    secure: flag(false, 'Uses TLS, with proxyPort.'),
    ...BUCKET_OPTIONS,
    autoCreateBucket: flag(true, 'Creates the bucket if there is none.'),
    objectName: text('Takes only the object with this name.'),
    recursive: flag(false, 'Also takes the objects in folders.'),
    startAfter: text('Takes only the names that sort after this.'),
    includeFolders: flag(false, 'Also takes names that end with a slash.'),
    includeBody: flag(true, 'Either way, a large body is streamed to disk.'),
    destinationBucketName: text('The bucket that moveAfterRead copies to.'),
    destinationObjectName: text("The name of the copy; the object's own unless set."),
  })
  .meta({ tuning: [...BUCKET_TUNING, 'autoCloseBody', 'useVersion1', 'includeUserMetadata'] });

type Options = z.output<typeof OPTIONS>;

const headers = new S3Headers('CamelMinio', {
  Key: 'ObjectName',
  BucketDestinationName: 'DestinationBucketName',
  DestinationKey: 'DestinationObjectName',
});

function storeOf(options: Options, endpoint: EndpointContext): Promise<Store> {
  const { accessKey: accessKeyId, secretKey: secretAccessKey, proxyPort } = options;
  const url = serverUrl(options.endpoint.replace(/^(?!\w+:\/\/)/, 'https://'), 'endpoint');
  const scheme = options.secure ? 'https' : 'http';
  if (!accessKeyId !== !secretAccessKey)
    throw new LoadError('missing-option', 'accessKey and secretKey are set together.');
  const access = {
    endpoint: proxyPort === undefined ? url.href : `${scheme}://${url.hostname}:${proxyPort}`,
    region: regionOf(options.region),
    pathStyle: true,
    credentials:
      accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : ('none' as const),
    maxConnections: options.maxConnections,
  };
  const bucket = {
    name: options.bucketName,
    create: options.autoCreateBucket,
    policy: options.policy,
  };
  return Store.open(access, bucket, () => 'io.minio.errors.ErrorResponseException', endpoint);
}

const delimiterOf = (options: Options): string | undefined =>
  options.recursive ? undefined : (options.delimiter ?? '/');

function readingOf(options: Options): Reading {
  const { bucketName: bucket, destinationObjectName: name } = options;
  const Bucket =
    options.moveAfterRead && destinationOf(options.destinationBucketName, 'destinationBucketName');
  if (Bucket === bucket && name === undefined)
    throw new LoadError('invalid-value', 'An object cannot be moved onto itself.', {
      option: 'destinationBucketName',
    });
  return {
    ...options,
    bucket,
    headers,
    delimiter: delimiterOf(options),
    onlyKey: options.objectName,
    withBody: true,
    moveTo: Bucket ? (key) => ({ Bucket, Key: name ?? key }) : undefined,
  };
}

const writingOf = (options: Options): Writing => ({
  bucket: options.bucketName,
  headers,
  prefix: options.prefix,
  delimiter: delimiterOf(options),
  inParts: true,
  partSize: PART_SIZE,
  withBody: true,
  storage: { StorageClass: options.storageClass as Sdk.StorageClass | undefined },
  rangeOf(exchange) {
    const number = (ending: string): number =>
      headers.number(exchange, ending) ?? headers.refuse(ending, 'must be set');
    return `bytes=${number('Offset')}-${number('Offset') + number('Length') - 1}`;
  },
  linkSeconds: (exchange) => headers.number(exchange, 'PresignedURLExpirationTime') ?? HOUR_S,
});

export const minio = defineComponent({
  name: 'minio',
  summary: 'Stores, fetches and polls objects in MinIO.',
  example: `- from:
    uri: minio:invoices
    parameters:
      endpoint: http://localhost:9000
      accessKey: "{{minio.user:minioadmin}}"
      secretKey: "{{minio.password:minioadmin}}"
    steps:
      - log: "\${header.CamelMinioObjectName}"`,
  path: 'bucketName',
  remote: true,
  options: OPTIONS,
  producer: async (options, endpoint) =>
    bucketProducer(await storeOf(options, endpoint), writingOf(options), options, endpoint),
  consumer: async (options, endpoint) =>
    bucketConsumer(await storeOf(options, endpoint), readingOf(options), endpoint),
  poller: async (options, endpoint) =>
    bucketPoller(await storeOf(options, endpoint), readingOf(options), endpoint),
});
