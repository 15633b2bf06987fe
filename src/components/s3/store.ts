import { createHash } from 'node:crypto';
import type * as Sdk from '@aws-sdk/client-s3';
import type { Service } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import { JavaException, toException } from '../../core/java/exceptions.js';
import { BrokerUnavailable, reasonOf } from '../../support/messaging/failures.js';

/** How to reach a server. Plain data, so equal ones share a client. */
export interface Access {
  readonly endpoint: string | undefined;
  readonly region: string;
  readonly pathStyle: boolean;
  /** `found` is the SDK's own search: the environment, profiles, and the role of a container or instance. */
  readonly credentials:
    | {
        readonly accessKeyId: string;
        readonly secretAccessKey: string;
        readonly sessionToken?: string;
      }
    | 'found'
    | 'none';
  readonly profile?: string | undefined;
  readonly trustsAll?: boolean;
  readonly maxConnections: number;
}

const quiet = (): void => undefined;
const CONNECT_MS = 10_000;
const SILENCE_MS = 120_000;

function configOf(access: Access): Sdk.S3ClientConfig {
  const { credentials, maxConnections: maxSockets } = access;
  return {
    endpoint: access.endpoint,
    // Both are always given, or the SDK might ask the instance's metadata service for them.
    region: access.region,
    defaultsMode: 'standard',
    forcePathStyle: access.pathStyle,
    followRegionRedirects: true,
    profile: access.profile,
    ...(typeof credentials === 'object' && { credentials: { ...credentials } }),
    ...(credentials === 'none' && {
      credentials: { accessKeyId: '', secretAccessKey: '' },
      signer: { sign: (request) => Promise.resolve(request) },
    }),
    // Many compatible servers know neither the newer checksums nor their chunked encoding.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    logger: { debug: quiet, info: quiet, warn: quiet, error: quiet },
    requestHandler: {
      connectionTimeout: CONNECT_MS,
      socketTimeout: SILENCE_MS,
      httpAgent: { maxSockets },
      httpsAgent: { maxSockets, ...(access.trustsAll && { rejectUnauthorized: false }) },
    },
  };
}

class Client implements Service {
  private made: Sdk.S3 | undefined;

  constructor(private readonly create: () => Sdk.S3) {}

  get api(): Sdk.S3 {
    return (this.made ??= this.create());
  }

  stop(): void {
    this.made?.destroy();
    this.made = undefined;
  }
}

export function statusOf(error: unknown): number | undefined {
  return (error as Partial<Sdk.S3ServiceException> | undefined)?.$metadata?.httpStatusCode;
}

/** Undefined if the server says that there is no such thing. */
export async function ifPresent<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (statusOf(error) === 404 && toException(error).name !== 'NoSuchBucket') return undefined;
    throw error;
  }
}

/** The header that names the source of a copy. */
export const copySource = (bucket: string, key: string): string =>
  `${bucket}/${key.split('/').map(encodeURIComponent).join('/')}`;

export interface Bucket {
  readonly name: string;
  readonly create: boolean;
  /** JSON, set when the bucket is created. */
  readonly policy: string | undefined;
}

/** One endpoint's way to its bucket. */
export class Store {
  private prepared: Promise<void> | undefined;

  private constructor(
    private readonly client: Client,
    readonly sdk: typeof Sdk,
    private readonly bucket: Bucket,
    readonly subject: string,
    private readonly classOf: (code: string) => string,
  ) {}

  /** `classOf` gives the Java class for a server's error code. */
  static async open(
    access: Access,
    bucket: Bucket,
    classOf: (code: string) => string,
    context: Context,
  ): Promise<Store> {
    // The SDK would otherwise print, outside the log, a notice about its future releases.
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
    const sdk = await context.package<typeof Sdk>('@aws-sdk/client-s3');
    const key = `s3 ${createHash('sha256').update(JSON.stringify(access)).digest('hex')}`;
    const client = context.shared(key, () => new Client(() => new sdk.S3(configOf(access))));
    const place = access.endpoint ? new URL(access.endpoint).host : access.region;
    return new Store(client, sdk, bucket, `the bucket ${bucket.name} at ${place}`, classOf);
  }

  get api(): Sdk.S3 {
    return this.client.api;
  }

  /** Creates the bucket first if that is wanted, and turns the SDK's errors into Java's. */
  async use<T>(work: () => Promise<T>): Promise<T> {
    try {
      if (this.bucket.create) await (this.prepared ??= this.createIfAbsent());
      return await work();
    } catch (error) {
      throw this.failureOf(error);
    }
  }

  private async createIfAbsent(): Promise<void> {
    const { name: Bucket, policy: Policy } = this.bucket;
    try {
      await this.api.headBucket({ Bucket }).catch(async (error: unknown) => {
        if (statusOf(error) !== 404) throw error;
        await this.api.createBucket({ Bucket });
        if (Policy !== undefined) await this.api.putBucketPolicy({ Bucket, Policy });
      });
    } catch (error) {
      // Another endpoint was quicker.
      if (/^BucketAlready/.test(toException(error).name)) return;
      this.prepared = undefined;
      throw error;
    }
  }

  private failureOf(thrown: unknown): Error {
    const error = toException(thrown);
    if (error instanceof JavaException) return error;
    const status = statusOf(error);
    const isNetwork = 'code' in error || /^(Timeout|CredentialsProvider)Error$/.test(error.name);
    if (status === undefined || status < 300) {
      const Failure = isNetwork ? BrokerUnavailable : JavaException;
      return new Failure(
        'software.amazon.awssdk.core.exception.SdkClientException',
        `No answer from ${this.subject}: ${reasonOf(error)}`,
      );
    }
    const code = status === 404 && error.name === 'NotFound' ? 'NoSuchKey' : error.name;
    const Failure = status >= 500 ? BrokerUnavailable : JavaException;
    return new Failure(this.classOf(code), `${code}: ${error.message} (Status Code: ${status})`);
  }
}
