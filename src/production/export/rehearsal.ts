import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Diagnostic } from '../../core/problems.js';
import type { ProjectRequest } from '../../project/project.js';
import type { Item } from './contents.js';
import { type Files, writeFiles } from './destination.js';
import { survey } from './survey.js';

/** Loads the copies where nothing else of the user's lies, to find what they still need from there. */
export async function rehearse(
  files: Files,
  secretItems: readonly Item[],
  request: Omit<ProjectRequest, 'folder'>,
  plugins: readonly string[],
): Promise<Diagnostic[]> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-export-'));
  try {
    writeFiles(folder, files);
    for (const { name, source } of secretItems) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.symlinkSync(source, path.join(folder, name));
    }
    const pluginFiles = plugins.map((file) => path.resolve(folder, file));
    const { diagnostics } = await survey({ ...request, folder }, pluginFiles, () => undefined);
    return diagnostics
      .filter(({ severity }) => severity === 'error')
      .map((fault) => ({ ...fault, message: `In the exported project: ${fault.message}` }));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
