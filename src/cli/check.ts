import type { Command } from 'commander';
import type { Log } from '../core/log.js';
import { createLog } from '../logging/log.js';
import { type LoadedProject, loadProject, nothingToLoad } from '../project/load-project.js';
import { readProject } from '../project/project.js';
import { Application } from '../runtime/application.js';
import { loadExtras, type ProjectFlags, projectRequest } from './project-flags.js';

/** Loads the files that a command names, without starting anything. The log is for masking what is shown. */
export async function checkFiles(
  files: readonly string[],
  command: Command,
): Promise<LoadedProject & { log: Log; fileCount: number }> {
  const flags = command.opts<ProjectFlags>();
  const request = projectRequest(files, command);
  const project = readProject(request);
  const log = createLog({ level: 'off', mask: flags.mask !== false });
  log.configure(project.properties);
  const application = new Application({ log, folder: request.folder });
  const loaded = await loadProject(application, project, { ...loadExtras(flags), checkOnly: true });
  const fileCount = project.files.length;
  if (fileCount > 0 || !loaded.valid || loaded.set?.routes.length)
    return { ...loaded, log, fileCount };
  return {
    ...loaded,
    log,
    fileCount,
    valid: false,
    diagnostics: [...loaded.diagnostics, nothingToLoad(request.paths)],
  };
}
