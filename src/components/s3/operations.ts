import type * as Sdk from '@aws-sdk/client-s3';
import type * as Presigner from '@aws-sdk/s3-request-presigner';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { mapOf } from '../../core/java/maps.js';
import type { BodyLimits } from '../../support/bodies/limits.js';
import type { S3Headers } from './headers.js';
import { copySource, statusOf, type Store } from './store.js';
import { download, upload, type UploadRules } from './transfer.js';

/** What an endpoint's options say about sending. */
export interface Writing extends UploadRules {
  readonly bucket: string;
  readonly headers: S3Headers;
  readonly prefix?: string | undefined;
  readonly delimiter?: string | undefined;
  /** For every object that is stored. */
  readonly storage: Pick<
    Sdk.PutObjectRequest,
    'StorageClass' | 'ServerSideEncryption' | 'SSEKMSKeyId' | 'IfNoneMatch'
  >;
  readonly withBody: boolean;
  readonly rangeOf: (exchange: Exchange) => string;
  readonly linkSeconds: (exchange: Exchange, isUpload: boolean) => number;
}

/** One message's call. */
export interface Call {
  readonly exchange: Exchange;
  readonly store: Store;
  readonly writing: Writing;
  readonly limits: BodyLimits;
  readonly presigner: typeof Presigner;
  readonly Bucket: string;
  /** Throws if the message names no object. */
  readonly object: () => { readonly Bucket: string; readonly Key: string };
}

const MOST_DELETED = 1000;

async function get(
  { exchange, store, writing, limits, object }: Call,
  Range?: string,
): Promise<void> {
  const { headers } = writing;
  const request = {
    ...object(),
    Range,
    IfMatch: headers.text(exchange, 'IfMatchCondition'),
    IfNoneMatch: headers.text(exchange, 'IfNoneMatchCondition'),
    IfModifiedSince: headers.date(exchange, 'IfModifiedSinceCondition'),
    IfUnmodifiedSince: headers.date(exchange, 'IfUnmodifiedSinceCondition'),
  };
  const found = await (writing.withBody
    ? download(store, request, exchange, limits)
    : store.api.headObject(request));
  headers.describe(exchange, request.Bucket, request.Key, found);
}

async function link(
  { exchange, store, writing, presigner, object }: Call,
  isUpload: boolean,
): Promise<void> {
  const { GetObjectCommand, PutObjectCommand } = store.sdk;
  const rules = { expiresIn: writing.linkSeconds(exchange, isUpload) };
  exchange.body = await (isUpload
    ? presigner.getSignedUrl(store.api, new PutObjectCommand(object()), rules)
    : presigner.getSignedUrl(store.api, new GetObjectCommand(object()), rules));
}

export const OPERATIONS: Readonly<Record<string, (call: Call) => Promise<void>>> = {
  async putObject({ exchange, store, writing, object }) {
    const { headers, storage } = writing;
    const text = (ending: string): string | undefined => headers.text(exchange, ending);
    const request = {
      ...object(),
      ...storage,
      StorageClass: (text('StorageClass') as Sdk.StorageClass | undefined) ?? storage.StorageClass,
      ContentType: text('ContentType'),
      ContentEncoding: text('ContentEncoding'),
      ContentDisposition: text('ContentDisposition'),
      ContentMD5: text('ContentMD5'),
      CacheControl: text('ContentControl'),
      // Java's constants are PUBLIC_READ or PublicRead.
      ACL: (text('CannedAcl') ?? text('Acl'))
        ?.replace(/_|(?<=[a-z])(?=[A-Z])/g, '-')
        .toLowerCase() as Sdk.ObjectCannedACL | undefined,
      Metadata: headers.texts(exchange, 'Metadata'),
    };
    const { ETag, VersionId } = await upload(store, request, exchange, writing);
    headers.put(exchange, {
      ETag,
      VersionId,
      ProducedKey: request.Key,
      ProducedBucketName: request.Bucket,
    });
  },

  getObject: (call) => get(call),
  getObjectRange: (call) => get(call, call.writing.rangeOf(call.exchange)),
  getPartialObject: (call) => get(call, call.writing.rangeOf(call.exchange)),
  createDownloadLink: (call) => link(call, false),
  createUploadLink: (call) => link(call, true),

  async headObject({ exchange, store, writing, object }) {
    const { Bucket, Key } = object();
    const found = await store.api.headObject({ Bucket, Key });
    writing.headers.describe(exchange, Bucket, Key, found);
    const { ContentLength = null, ContentType = null, ETag = null, LastModified = null } = found;
    exchange.body = {
      contentLength: ContentLength,
      contentType: ContentType,
      eTag: ETag,
      lastModified: LastModified,
    };
  },

  async copyObject({ exchange, store, writing: { headers, storage }, object }) {
    const { Bucket, Key } = object();
    const { VersionId, CopyObjectResult } = await store.api.copyObject({
      ...storage,
      Bucket: headers.required(exchange, 'BucketDestinationName'),
      Key: headers.required(exchange, 'DestinationKey'),
      CopySource: copySource(Bucket, Key),
    });
    headers.put(exchange, { VersionId, ETag: CopyObjectResult?.ETag });
  },

  async deleteObject({ exchange, store, object }) {
    await store.api.deleteObject(object());
    exchange.body = true;
  },

  async deleteObjects({ exchange, store, writing: { headers }, Bucket }) {
    const given = headers.get(exchange, 'KeysToDelete');
    const keys: unknown[] = Array.isArray(given)
      ? given
      : headers.required(exchange, 'KeysToDelete').split(',');
    for (let at = 0; at < keys.length; at += MOST_DELETED) {
      const Objects = keys.slice(at, at + MOST_DELETED).map((key) => ({ Key: toText(key) ?? '' }));
      const [fault] = (await store.api.deleteObjects({ Bucket, Delete: { Objects } })).Errors ?? [];
      if (fault)
        throw new JavaException(
          'java.io.IOException',
          `${fault.Key} was not deleted: ${fault.Message}`,
        );
    }
    exchange.body = true;
  },

  async listObjects({ exchange, store, writing, Bucket }) {
    const Prefix = writing.headers.text(exchange, 'Prefix') ?? writing.prefix;
    const Delimiter = writing.headers.text(exchange, 'Delimiter') ?? writing.delimiter;
    const keyName = writing.headers.nameOf('Key').endsWith('Key') ? 'key' : 'objectName';
    const objects: object[] = [];
    for await (const page of store.sdk.paginateListObjectsV2(
      { client: store.api },
      { Bucket, Prefix, Delimiter },
    ))
      for (const {
        Key,
        Size = 0,
        ETag = null,
        LastModified = null,
        StorageClass = null,
      } of page.Contents ?? [])
        objects.push({
          [keyName]: Key,
          size: Size,
          eTag: ETag,
          lastModified: LastModified,
          storageClass: StorageClass,
        });
    exchange.body = objects;
  },

  async getObjectTagging({ exchange, store, writing, object }) {
    const { TagSet = [] } = await store.api.getObjectTagging(object());
    exchange.body = TagSet.map(({ Key, Value }) => ({ key: Key, value: Value }));
    writing.headers.put(exchange, {
      ObjectTags: mapOf(TagSet.map(({ Key = '', Value }) => [Key, Value] as const)),
    });
  },

  async putObjectTagging({ exchange, store, writing: { headers }, object }) {
    const tags =
      headers.texts(exchange, 'ObjectTags') ?? headers.refuse('ObjectTags', 'must be set');
    const TagSet = Object.entries(tags).map(([Key, Value]) => ({ Key, Value }));
    await store.api.putObjectTagging({ ...object(), Tagging: { TagSet } });
  },

  async deleteObjectTagging({ store, object }) {
    await store.api.deleteObjectTagging(object());
  },

  async listBuckets({ exchange, store }) {
    const { Buckets = [] } = await store.api.listBuckets({});
    exchange.body = Buckets.map(({ Name, CreationDate = null }) => ({
      name: Name,
      creationDate: CreationDate,
    }));
  },

  async headBucket({ exchange, store, writing, Bucket }) {
    const BucketExists = await store.api.headBucket({ Bucket }).then(
      () => true,
      (error: unknown) => {
        if (statusOf(error) === 404) return false;
        throw error;
      },
    );
    writing.headers.put(exchange, { BucketExists });
  },

  async createBucket({ store, Bucket }) {
    await store.api.createBucket({ Bucket });
  },

  async deleteBucket({ store, Bucket }) {
    await store.api.deleteBucket({ Bucket });
  },
};
