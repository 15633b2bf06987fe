import type { Context } from '../core/context.js';

/** Imports a package that is not part of the base install. Most routes need none, and skip this code. */
export async function importPackage(specifier: string, context: Context): Promise<unknown> {
  return (await import('./packages/obtain.js')).obtainPackage(specifier, context);
}
