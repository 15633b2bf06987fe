import type { ElementModel, RouteModel } from '../core/model.js';
import type { Node } from '../core/nodes.js';
import type { Placeholders } from '../dsl/placeholders.js';
import { readDocument } from '../dsl/read-document.js';
import { readRoute } from '../dsl/read-route.js';
import { withLocalBeans } from './beans/local-beans.js';
import type { Scope } from './scope.js';

export async function readModels(
  scope: Scope,
  documents: readonly Node[],
): Promise<(RouteModel | ElementModel)[]> {
  const models = [];
  for (const document of documents) models.push(await readDocument(scope.reader(), document));
  return models.flat();
}

/** Reads a template's route for one use of it. */
export async function readTemplated(
  scope: Scope,
  node: Node,
  parameters: ReadonlyMap<string, string | null>,
  localBeans: readonly Node[],
): Promise<{ model: RouteModel; placeholders: Placeholders }> {
  const placeholders = await withLocalBeans(scope, parameters, localBeans);
  const reader = scope.frame.load.reader(placeholders);
  await reader.prepare(node);
  return { model: readRoute(reader, node, node.at), placeholders };
}
