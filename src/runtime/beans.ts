import type { Bean, Context } from '../core/context.js';
import { nodeOf } from '../core/nodes.js';
import type { Vocabulary } from '../core/plugins.js';
import { LoadError, type Where } from '../core/problems.js';

/** Finds the bean that a route refers to. */
export async function resolveBean(
  reference: string,
  where: Where,
  context: Context,
  vocabulary: Vocabulary,
): Promise<Bean> {
  const [, className] = /^#class:(.*)$/.exec(reference) ?? [];
  if (className === undefined)
    throw new LoadError('unresolved', `No bean is named "${reference}".`, where);
  const type = await vocabulary.load('beanTypes', className);
  const options = type && (await context.read(type.options, nodeOf({}, context.at), className));
  if (!options) throw new LoadError('needs-java', `${className} is a Java class.`, where);
  return { className, isUserCode: false, value: await type.create(options, context) };
}
