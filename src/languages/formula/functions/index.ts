import type { Context } from '../../../core/context.js';
import type { FormulaFunction } from '../declare.js';
import type { Functions } from '../syntax.js';
import { cacheFunctions } from './cache.js';
import { cipherFunctions } from './ciphers.js';
import { dateFunctions } from './dates.js';
import { encodingFunctions } from './encodings.js';
import { joseFunctions } from './jose.js';
import { listFunctions } from './lists.js';
import { mxFunctions } from './mx.js';
import { fromPlugin } from './plugins.js';
import { textListFunctions } from './text-lists.js';
import { textFunctions } from './text.js';
import { transactionFunctions } from './transaction.js';

/** The built-in functions, under their headings in the reference. */
export const FUNCTION_GROUPS: Readonly<Record<string, readonly FormulaFunction[]>> = {
  Text: textFunctions,
  Dates: dateFunctions,
  Lists: [...listFunctions, ...textListFunctions],
  Cache: cacheFunctions,
  'Encodings and digests': encodingFunctions,
  Ciphers: cipherFunctions,
  'Signatures and tokens': [...joseFunctions, ...mxFunctions],
  'The transaction': transactionFunctions,
};

export function byName(functions: readonly FormulaFunction[]): Functions {
  const named = functions.flatMap((declared) =>
    [declared.name, ...(declared.aliases ?? [])].map((name) => [name, declared] as const),
  );
  return new Map(named);
}

export function functionsOf(context: Context): Promise<Functions> {
  return context.local('formula functions', async () => {
    const added = (await context.pluginFunctions()).map(fromPlugin);
    return byName([...Object.values(FUNCTION_GROUPS).flat(), ...added]);
  });
}
