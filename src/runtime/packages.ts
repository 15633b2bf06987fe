import type { Context } from '../core/context.js';
import { LoadError } from '../core/problems.js';

/** Imports a package that is not part of the base install. */
export async function importPackage(specifier: string, context: Context): Promise<unknown> {
  try {
    return (await import(specifier)) as unknown;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    const message = `This needs the package ${specifier}. Install it with: npm install ${specifier}`;
    throw new LoadError('missing-package', message, {}, context.checkOnly ? 'warning' : 'error');
  }
}
