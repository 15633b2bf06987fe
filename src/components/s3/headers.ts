import type * as Sdk from '@aws-sdk/client-s3';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapEntries, mapOf } from '../../core/java/maps.js';

/** A scheme's header names. They share a prefix, and are asked for by the endings that aws2-s3 gives them. */
export class S3Headers {
  constructor(
    private readonly prefix: string,
    private readonly renamed: Readonly<Record<string, string>> = {},
  ) {}

  nameOf(ending: string): string {
    return this.prefix + (this.renamed[ending] ?? ending);
  }

  get({ headers }: Exchange, ending: string): unknown {
    return headers.get(this.nameOf(ending)) ?? undefined;
  }

  text(exchange: Exchange, ending: string): string | undefined {
    return toText(this.get(exchange, ending) ?? null, exchange) || undefined;
  }

  required(exchange: Exchange, ending: string): string {
    return this.text(exchange, ending) ?? this.refuse(ending, 'must be set');
  }

  number(exchange: Exchange, ending: string): number | undefined {
    const text = this.text(exchange, ending);
    if (text === undefined) return undefined;
    return /^\d+$/.test(text) ? Number(text) : this.refuse(ending, 'must be a whole number');
  }

  date(exchange: Exchange, ending: string): Date | undefined {
    const value = this.get(exchange, ending);
    if (value === undefined || value instanceof Date) return value;
    const date = new Date(typeof value === 'number' ? value : this.required(exchange, ending));
    return Number.isNaN(date.getTime()) ? this.refuse(ending, 'must be a date') : date;
  }

  texts(exchange: Exchange, ending: string): Record<string, string> | undefined {
    const value = this.get(exchange, ending);
    if (value === undefined) return undefined;
    if (!isMap(value)) return this.refuse(ending, 'must be a map');
    return Object.fromEntries(
      mapEntries(value).map(([key, item]) => [toText(key) ?? '', toText(item) ?? '']),
    );
  }

  /** Sets those that have a value, and removes the others, which an earlier object may have left. */
  put({ headers }: Exchange, values: Readonly<Record<string, unknown>>): void {
    for (const [ending, value] of Object.entries(values))
      if (value === undefined) headers.delete(this.nameOf(ending));
      else headers.set(this.nameOf(ending), value);
  }

  describe(exchange: Exchange, bucket: string, key: string, object: Sdk.HeadObjectOutput): void {
    this.put(exchange, {
      Key: key,
      BucketName: bucket,
      ETag: object.ETag,
      LastModified: object.LastModified,
      VersionId: object.VersionId,
      ContentType: object.ContentType,
      ContentLength: object.ContentLength,
      ContentEncoding: object.ContentEncoding,
      ContentDisposition: object.ContentDisposition,
      ContentControl: object.CacheControl,
      ServerSideEncryption: object.ServerSideEncryption,
      ExpirationTime: object.Expiration,
      ReplicationStatus: object.ReplicationStatus,
      StorageClass: object.StorageClass,
      Metadata: mapOf(Object.entries(object.Metadata ?? {})),
    });
  }

  refuse(ending: string, rule: string): never {
    throw new JavaException(
      'java.lang.IllegalArgumentException',
      `The header ${this.nameOf(ending)} ${rule}.`,
    );
  }
}
