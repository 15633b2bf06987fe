import type { EndpointContext } from '../../core/context.js';
import { isTruthy } from '../../core/convert.js';
import { beanMethod } from '../../support/bean-calls.js';
import { type Folder, nameOnlyOf } from './folder.js';
import { factsOf, type FoundFile } from './found-file.js';

export type BeanFilter = (file: FoundFile) => Promise<boolean>;

/** The `filter` option: a bean whose `accept` is asked about each file and folder, as in Camel. */
export async function beanFilter(
  reference: string | undefined,
  folder: Folder,
  endpoint: EndpointContext,
): Promise<BeanFilter | undefined> {
  if (reference === undefined) return undefined;
  const accept = beanMethod(await endpoint.bean(reference, { option: 'filter' }), 'accept');
  return async (file) => {
    const facts = await factsOf(folder, file);
    if (!facts) return false;
    const answer: unknown = await accept({
      name: file.name,
      nameOnly: nameOnlyOf(file.name),
      path: file.path,
      size: facts.size,
      modified: new Date(facts.modified),
      isDirectory: facts.kind === 'folder',
    });
    return isTruthy(answer);
  };
}
