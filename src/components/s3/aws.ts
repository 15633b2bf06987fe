import type * as Sdk from '@aws-sdk/client-s3';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { byteSize, flag, secret, text } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { bucketConsumer, bucketPoller, type Reading } from './consumer.js';
import { S3Headers } from './headers.js';
import type { Writing } from './operations.js';
import { BUCKET_OPTIONS, BUCKET_TUNING, destinationOf, regionOf, serverUrl } from './options.js';
import { bucketProducer } from './producer.js';
import { type Access, Store } from './store.js';

const MIB = 1024 * 1024;
const HOUR_MS = 3_600_000;

const OPTIONS = z
  .object({
    bucketNameOrArn: z.string().min(1).describe('The bucket.'),
    ...BUCKET_OPTIONS,
    autoCreateBucket: flag(false, 'Creates the bucket if there is none.'),
    overrideEndpoint: flag(false, 'Uses uriEndpointOverride in place of AWS.'),
    uriEndpointOverride: text('The URL of a compatible server.'),
    forcePathStyle: flag(false, 'Puts the bucket in the path, not in the host name.'),
    trustAllCertificates: flag(false, 'Accepts any server. For development only.'),
    useDefaultCredentialsProvider: flag(false, 'Finds credentials as the AWS tools do.'),
    useProfileCredentialsProvider: flag(false, 'Takes credentials from a profile.'),
    profileCredentialsName: text('That profile.'),
    useSessionCredentials: flag(false, 'Signs with sessionToken too.'),
    sessionToken: secret().optional().describe('The token of temporary credentials.'),
    fileName: text('Takes only the object with this key.'),
    doneFileName: text('Takes nothing until there is an object with this key.'),
    includeFolders: flag(true, 'Also takes keys that end with a slash.'),
    includeBody: flag(true, 'Either way, a large body is streamed to disk.'),
    ignoreBody: flag(false, 'Fetches only the headers of an object.'),
    destinationBucket: text('The bucket that moveAfterRead copies to.'),
    destinationBucketPrefix: text('Goes before the key of the copy.'),
    destinationBucketSuffix: text('Goes after the key of the copy.'),
    removePrefixOnMove: flag(false, 'Takes the prefix off the key of the copy.'),
    multiPartUpload: flag(false, 'Stores a body larger than partSize in parts.'),
    partSize: byteSize()
      .min(5 * MIB)
      .default(25 * MIB)
      .describe('The size of each part.'),
    useSSES3: flag(false, 'Has new objects encrypted with a key that S3 keeps.'),
    useAwsKMS: flag(false, 'Has new objects encrypted with a KMS key.'),
    awsKMSKeyId: text('That key.'),
    conditionalWritesEnabled: flag(false, 'Fails rather than replace an object.'),
  })
  .meta({ tuning: [...BUCKET_TUNING, 'autocloseBody'] });

type Options = z.output<typeof OPTIONS>;

const headers = new S3Headers('CamelAwsS3');

const classOf = (code: string): string =>
  `software.amazon.awssdk.services.s3.model.${/^NoSuch(Key|Bucket)$/.test(code) ? code : 'S3'}Exception`;

const bucketOf = ({ bucketNameOrArn }: Options): string =>
  bucketNameOrArn.replace(/^arn:[\w-]+:s3:::/, '');

function credentialsOf(options: Options): Access['credentials'] {
  const { accessKey: accessKeyId, secretKey: secretAccessKey, sessionToken } = options;
  if (options.useDefaultCredentialsProvider || options.useProfileCredentialsProvider)
    return 'found';
  if (accessKeyId && secretAccessKey)
    return { accessKeyId, secretAccessKey, ...(options.useSessionCredentials && { sessionToken }) };
  throw new LoadError(
    'unresolved',
    'aws2-s3 has no credentials. Set accessKey and secretKey, or useDefaultCredentialsProvider=true.',
  );
}

function storeOf(options: Options, endpoint: EndpointContext): Promise<Store> {
  const { overrideEndpoint, uriEndpointOverride: override } = options;
  if (override && !overrideEndpoint)
    endpoint.warn('suspicious', 'Without overrideEndpoint=true, requests go to AWS.', {
      option: 'uriEndpointOverride',
    });
  const access = {
    endpoint: overrideEndpoint ? serverUrl(override ?? '', 'uriEndpointOverride').href : undefined,
    region: regionOf(options.region),
    pathStyle: options.forcePathStyle,
    credentials: credentialsOf(options),
    profile: options.useProfileCredentialsProvider ? options.profileCredentialsName : undefined,
    trustsAll: options.trustAllCertificates,
    maxConnections: options.maxConnections,
  };
  const bucket = {
    name: bucketOf(options),
    create: options.autoCreateBucket,
    policy: options.policy,
  };
  return Store.open(access, bucket, classOf, endpoint);
}

function readingOf(options: Options): Reading {
  const {
    prefix = '',
    destinationBucketPrefix: before = '',
    destinationBucketSuffix: after = '',
  } = options;
  const Bucket =
    options.moveAfterRead && destinationOf(options.destinationBucket, 'destinationBucket');
  const kept = (key: string): string =>
    options.removePrefixOnMove && key.startsWith(prefix) ? key.slice(prefix.length) : key;
  if (Bucket === bucketOf(options) && before + after === '' && !options.removePrefixOnMove)
    throw new LoadError('invalid-value', 'An object cannot be moved onto itself.', {
      option: 'destinationBucket',
    });
  return {
    ...options,
    bucket: bucketOf(options),
    headers,
    onlyKey: options.fileName,
    doneKey: options.doneFileName,
    withBody: !options.ignoreBody,
    moveTo: Bucket ? (key) => ({ Bucket, Key: before + kept(key) + after }) : undefined,
  };
}

const writingOf = (options: Options): Writing => ({
  ...options,
  bucket: bucketOf(options),
  headers,
  inParts: options.multiPartUpload,
  withBody: !options.ignoreBody,
  storage: {
    StorageClass: options.storageClass as Sdk.StorageClass | undefined,
    ...(options.useSSES3 && { ServerSideEncryption: 'AES256' }),
    ...(options.useAwsKMS && { ServerSideEncryption: 'aws:kms', SSEKMSKeyId: options.awsKMSKeyId }),
    ...(options.conditionalWritesEnabled && { IfNoneMatch: '*' }),
  },
  rangeOf(exchange) {
    const bound = (ending: string): number =>
      headers.number(exchange, ending) ?? headers.refuse(ending, 'must be set');
    return `bytes=${bound('RangeStart')}-${bound('RangeEnd')}`;
  },
  linkSeconds(exchange, isUpload) {
    // "Dowload" is Camel's spelling.
    const ending = isUpload ? 'UploadLinkExpirationTime' : 'DowloadLinkExpirationTime';
    return Math.ceil((headers.number(exchange, ending) ?? HOUR_MS) / 1000);
  },
});

export const awsS3 = defineComponent({
  name: 'aws2-s3',
  summary: 'Stores, fetches and polls objects in Amazon S3, or in a compatible server.',
  example: `- to:
    uri: aws2-s3:invoices
    parameters:
      region: eu-west-1
      useDefaultCredentialsProvider: true
      keyName: "\${header.CamelFileName}"`,
  path: 'bucketNameOrArn',
  remote: true,
  options: OPTIONS,
  producer: async (options, endpoint) =>
    bucketProducer(await storeOf(options, endpoint), writingOf(options), options, endpoint),
  consumer: async (options, endpoint) =>
    bucketConsumer(await storeOf(options, endpoint), readingOf(options), endpoint),
  poller: async (options, endpoint) =>
    bucketPoller(await storeOf(options, endpoint), readingOf(options), endpoint),
});
