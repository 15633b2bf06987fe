import type { Readable } from 'node:stream';
import type * as Sdk from '@aws-sdk/client-s3';
import { toBytes } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { StreamBody } from '../../core/stream-body.js';
import { chunksOf, readableOf } from '../../support/bodies/chunks.js';
import type { BodyLimits } from '../../support/bodies/limits.js';
import { spoolAll } from '../../support/bodies/spool.js';
import { charsetOf } from '../../support/http/media-types.js';
import type { Store } from './store.js';

const LARGEST_SINGLE = 5 * 1024 ** 3;
const MOST_PARTS = 10_000;

/** Makes an object the body. A large one goes to disk as it arrives. */
export async function download(
  store: Store,
  request: Sdk.GetObjectRequest,
  exchange: Exchange,
  limits: BodyLimits,
): Promise<Sdk.GetObjectOutput> {
  const object = await store.api.getObject(request);
  const charset = charsetOf(object.ContentType);
  const { body, release } = await spoolAll(object.Body as Readable, limits, charset);
  exchange.body = body;
  exchange.releaseAtEnd(release);
  return object;
}

function* partsOf(chunks: Iterable<Buffer>, size: number): Generator<Buffer> {
  let [held, length] = [[] as Buffer[], 0];
  for (let chunk of chunks)
    while (chunk.length > 0) {
      const taken = chunk.subarray(0, size - length);
      chunk = chunk.subarray(taken.length);
      held.push(taken);
      length += taken.length;
      if (length < size) continue;
      yield Buffer.concat(held);
      [held, length] = [[], 0];
    }
  if (length > 0) yield Buffer.concat(held);
}

export interface UploadRules {
  readonly inParts: boolean;
  readonly partSize: number;
}

/** Stores the body. At most one part of it is in memory. */
export async function upload(
  { api }: Store,
  request: Omit<Sdk.PutObjectRequest, 'Body'>,
  exchange: Exchange,
  { inParts, partSize }: UploadRules,
): Promise<Pick<Sdk.PutObjectOutput, 'ETag' | 'VersionId'>> {
  const body =
    exchange.body instanceof StreamBody
      ? exchange.body
      : (toBytes(exchange.body, exchange) ?? Buffer.alloc(0));
  const size = body instanceof StreamBody ? body.size : body.length;
  if (size <= (inParts ? partSize : LARGEST_SINGLE)) {
    if (!(body instanceof StreamBody)) return api.putObject({ ...request, Body: body });
    const stream = readableOf(body);
    return api
      .putObject({ ...request, Body: stream, ContentLength: size })
      .finally(() => stream.destroy());
  }
  const { Bucket, Key, IfNoneMatch } = request;
  const { UploadId } = await api.createMultipartUpload(request);
  const target = { Bucket, Key, UploadId };
  try {
    const Parts: Sdk.CompletedPart[] = [];
    for (const Body of partsOf(chunksOf(body), Math.max(partSize, Math.ceil(size / MOST_PARTS)))) {
      const PartNumber = Parts.length + 1;
      Parts.push({
        PartNumber,
        ETag: (await api.uploadPart({ ...target, PartNumber, Body })).ETag,
      });
    }
    return await api.completeMultipartUpload({
      ...target,
      IfNoneMatch,
      MultipartUpload: { Parts },
    });
  } catch (error) {
    // Parts that stay are billed, though no listing shows them.
    await api.abortMultipartUpload(target).catch(() => undefined);
    throw error;
  }
}
