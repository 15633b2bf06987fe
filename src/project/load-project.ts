import type { Diagnostic } from '../core/problems.js';
import { SourceFile } from '../core/source.js';
import type { Application } from '../runtime/application.js';
import type { LoadInput, RouteSet } from '../runtime/loader.js';
import { readRunSettings } from '../runtime/settings.js';
import type { Project } from './project.js';
import { unusedSettings } from './unused-settings.js';

export interface LoadedProject {
  /** Absent if the files could not even be read. */
  readonly set: RouteSet | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly valid: boolean;
}

export type LoadExtras = Omit<LoadInput, 'files' | 'properties' | 'modules'>;

/** Loads what was read from disk. `validate` ends here; `run` goes on to activate the set. */
export async function loadProject(
  application: Application,
  project: Project,
  extras: LoadExtras,
): Promise<LoadedProject> {
  const { files, properties, modules, faults } = project;
  const unreadable = faults.some(({ severity }) => severity === 'error');
  if (unreadable && !extras.checkOnly) return { set: undefined, diagnostics: faults, valid: false };
  const input = { ...extras, files, properties, modules };
  const set = await application.load(input);
  for (const secret of properties.secrets) application.log.addSecret(secret);
  if (set.valid) readRunSettings(set.scope);
  const diagnostics = [
    ...faults,
    ...set.diagnostics,
    ...(set.valid ? await unusedSettings(project) : []),
  ];
  return { set, diagnostics, valid: set.valid && !unreadable };
}

export function nothingToLoad(paths: readonly string[]): Diagnostic {
  const at = { file: new SourceFile(paths.join(', ') || '.', ''), offset: 0, length: 0 };
  return {
    severity: 'error',
    code: 'unreadable',
    message: 'No route file (.yaml or .xml) was found here.',
    at,
  };
}
