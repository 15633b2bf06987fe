import type * as Presigner from '@aws-sdk/s3-request-presigner';
import type { EndpointContext } from '../../core/context.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { ExpressionModel } from '../../core/model.js';
import { LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import { didYouMean } from '../../core/suggest.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { OPERATIONS, type Writing } from './operations.js';
import type { Store } from './store.js';

interface Choices {
  readonly operation?: string | undefined;
  readonly keyName?: ExpressionModel | undefined;
}

const NAMES = Object.keys(OPERATIONS);

export const OPERATION_WORDS = `What to do; storing the body unless set: ${NAMES.slice(1).join(', ')}.`;

export async function bucketProducer(
  store: Store,
  writing: Writing,
  choices: Choices,
  endpoint: EndpointContext,
): Promise<Processor> {
  const { operation: usual = 'putObject' } = choices;
  if (!NAMES.includes(usual)) {
    const isCamels =
      /^(restoreObject|(get|put|delete)(Object|Bucket)(Acl|Tagging|Versioning|Policy))$/.test(
        usual,
      );
    const message = `The operation "${usual}" is not among those of camelts.${isCamels ? '' : didYouMean(usual, NAMES)}`;
    throw new LoadError(isCamels ? 'unsupported' : 'invalid-value', message, {
      option: 'operation',
    });
  }
  const { headers } = writing;
  const limits = bodyLimits(endpoint);
  const presigner = await endpoint.package<typeof Presigner>('@aws-sdk/s3-request-presigner');
  const keyName = choices.keyName && endpoint.text(choices.keyName);

  return async (exchange) => {
    const name = headers.text(exchange, 'Operation') ?? usual;
    const operation = NAMES.includes(name) ? OPERATIONS[name] : undefined;
    if (!operation)
      throw new JavaException(
        'java.lang.IllegalArgumentException',
        `Unsupported operation: ${name}`,
      );
    const Bucket = headers.text(exchange, 'OverrideBucketName') ?? writing.bucket;
    const key = headers.text(exchange, 'Key') ?? (await keyName?.(exchange));
    const object = (): { Bucket: string; Key: string } => {
      if (!key) return headers.refuse('Key', 'or the option keyName must be set');
      // A server or proxy that tidies paths would take these to another folder or bucket.
      if (/(^|\/)\.\.?(\/|$)/.test(key))
        return headers.refuse('Key', 'cannot hold "." or ".." as a folder');
      return { Bucket, Key: key };
    };
    await store.use(() =>
      operation({ exchange, store, writing, limits, presigner, Bucket, object }),
    );
  };
}
