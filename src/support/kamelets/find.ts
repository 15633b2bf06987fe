import path from 'node:path';
import type * as z from 'zod';
import type { Resource, RouteContext } from '../../core/context.js';
import { nodeOf } from '../../core/nodes.js';
import { AlreadyReported, LoadError } from '../../core/problems.js';
import { didYouMean } from '../../core/suggest.js';
import {
  type Template,
  type TEMPLATE_OPTIONS,
  templateOf,
  templatesOf,
} from '../templates/template.js';
import type { CodeKamelet } from './built-in.js';
import { builtInKamelet, builtInNames } from './catalog.js';
import { kameletDir } from './settings.js';

/** The nearest of this name: among the given files, in a Kamelet folder, beside the route, or built in. */
export async function findKamelet(
  name: string,
  location: string | undefined,
  route: RouteContext,
): Promise<Template | (CodeKamelet & { readonly id: string })> {
  const templates = templatesOf(route);
  const local = templates.get(name) ?? (await fromFile(name, location, route));
  if (local) return local;
  const builtIn = await builtInKamelet(name);
  if (!builtIn) {
    const hint = didYouMean(name, [...templates.keys(), ...builtInNames()]);
    const advice = hint || ` Save it as ${name}.kamelet.yaml beside the route.`;
    throw new LoadError(
      'unresolved',
      `The Kamelet "${name}" is neither built in nor among the files.${advice}`,
    );
  }
  if ('compile' in builtIn) return { ...builtIn, id: name };
  const { at } = route;
  return {
    id: name,
    parameters: builtIn.parameters,
    derive: builtIn.derive,
    beans: (builtIn.beans ?? []).map((bean) => nodeOf(bean, at)),
    route: nodeOf({ from: builtIn.from }, at),
    at,
  };
}

async function fromFile(
  name: string,
  location: string | undefined,
  route: RouteContext,
): Promise<Template | undefined> {
  if (!/^\w[\w.-]*$/.test(name)) return undefined;
  const named = `${location ?? ''},${route.setting(kameletDir)}`
    .split(',')
    .map((folder) => folder.trim());
  const fileName = `${name}.kamelet.yaml`;
  for (const folder of [...named.filter(Boolean), '.', 'kamelets']) {
    const file = resourceAt(folder.endsWith(fileName) ? folder : `${folder}/${fileName}`, route);
    if (!file) continue;
    const element = (await route.elementsOf(file)).find((found) => found.name === 'routeTemplate');
    if (!element)
      throw new LoadError('invalid-resource', `${path.basename(file.path)} holds no Kamelet.`);
    if (element.faulty) throw new AlreadyReported();
    return templateOf(element.options as z.output<typeof TEMPLATE_OPTIONS>, element.at);
  }
  return undefined;
}

// Asking for a file that is not there also makes its later arrival reload the routes.
function resourceAt(location: string, route: RouteContext): Resource | undefined {
  try {
    return route.resource(location);
  } catch (error) {
    if (error instanceof LoadError && error.code === 'unresolved') return undefined;
    throw error;
  }
}
