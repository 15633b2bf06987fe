import { createHash, timingSafeEqual } from 'node:crypto';
import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import { referenceReader, splitReferences } from '../../support/params/references.js';
import { parameterText } from '../../support/params/values.js';
import { invalid, within } from '../faults.js';
import type { ParameterOptions } from './options.js';

/** Gives the lower-case hex digest of the values that the hash covers. */
export type Digest = (exchange: Exchange) => string;

/** Undefined unless the parameter creates or verifies a hash. */
export function compileDigest(options: ParameterOptions, context: Context): Digest | undefined {
  const { algorithm, expression, salt = '', create, verify } = options;
  if (algorithm === 'MD5' || algorithm === 'SHA-1') {
    const message = `${algorithm} can be forged. Use SHA-256 if the other side allows it.`;
    context.warn('suspicious', message, { in: options, option: 'algorithm' });
  }
  if (!create && !verify) return undefined;
  if (create && verify)
    throw invalid(options, 'verify', 'A hash is created or verified, not both.');
  if (algorithm === undefined || expression === undefined) {
    const message = `A hash needs the option "${algorithm ? 'expression' : 'algorithm'}".`;
    throw new LoadError('missing-option', message, { in: options });
  }
  const pieces = within(options, 'expression', () => splitReferences(expression)).map((piece) => {
    if (typeof piece !== 'string') return referenceReader(piece.reference);
    const text = piece.replace(/ ?\+ ?/g, '');
    return () => text;
  });
  const name = algorithm.replace('-', '').toLowerCase();
  return (exchange) => {
    const text = pieces.map((read) => parameterText(read(exchange))).join('');
    return createHash(name)
      .update(text + salt)
      .digest('hex');
  };
}

/** Takes the same time wherever the two differ. */
export function isSameDigest(received: unknown, computed: string): boolean {
  const bytes = Buffer.from(parameterText(received).toLowerCase());
  return bytes.length === computed.length && timingSafeEqual(bytes, Buffer.from(computed));
}
