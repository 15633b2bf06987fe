import type { Context } from '../../core/context.js';
import { hasSimpleFunction } from './computed-text.js';

/**
 * The texts with Simple functions that came from the routes' own constants, files and properties.
 * Simple's `nested` option evaluates only these, so a message can pick a template but not supply one.
 */
export function authoredTemplates(context: Context): Set<string> {
  return context.local('authored templates', () => new Set<string>());
}

export function noteAuthored<T extends string | undefined>(context: Context, text: T): T {
  if (text !== undefined && hasSimpleFunction(text)) authoredTemplates(context).add(text);
  return text;
}
