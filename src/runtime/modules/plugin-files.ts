import type { Context } from '../../core/context.js';
import type { ComponentDefinition, Definition } from '../../core/definitions.js';
import { toException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import { SourceFile } from '../../core/source.js';
import { kindOfDefinition, tableOf } from '../../library/definitions.js';
import { placeOfError } from '../../support/beans/error-place.js';
import type { Registry } from '../registry.js';
import type { Modules } from './modules.js';
import { type RunnableModule, runnableModule } from './run-module.js';

/** Runs a plugin and adds the definitions that it exports. `validate` needs them too. */
export async function loadPlugin(
  file: string,
  modules: Modules,
  registry: Registry,
  context: Context,
): Promise<void> {
  const start = { file: new SourceFile(file, '', file), offset: 0, length: 0 };
  let module: RunnableModule | undefined;
  let exported: unknown[];
  try {
    module = runnableModule(file, modules, context);
    exported = Object.values(await module.run()).flat();
  } catch (thrown) {
    if (thrown instanceof LoadError)
      throw new LoadError(thrown.code, thrown.message, { at: thrown.where.at ?? start });
    const error = toException(thrown);
    const at = placeOfError(error, module?.files ?? []) ?? start;
    throw new LoadError('invalid-resource', `The plugin failed to load: ${error.message}`, { at });
  }
  const definitions = exported.filter((value): value is Definition => !!kindOfDefinition(value));
  if (definitions.length === 0) {
    const message = 'A plugin must export what defineStep, defineComponent or the like gives.';
    throw new LoadError('invalid-resource', message, {
      at: { ...start, file: module.files[0] ?? start.file },
    });
  }
  const { files } = module;
  registry.add(tableOf(definitions.map((definition) => restartingOnChange(definition, files))));
}

/** A consumer carries over a reload unless a resource that it has read changes. */
function restartingOnChange(definition: Definition, files: readonly SourceFile[]): Definition {
  const component = definition as ComponentDefinition;
  const consumer = component.consumer?.bind(component);
  if (!consumer) return definition;
  const watched: ComponentDefinition = {
    ...component,
    consumer(options, endpoint) {
      for (const { path = '' } of files) endpoint.resource(path);
      return consumer(options, endpoint);
    },
  };
  return watched;
}
