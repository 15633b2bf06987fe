import type { Context } from '../../core/context.js';
import type { FormatModel } from '../../core/model.js';

/** What `dataFormats` declares, by id. */
export function namedFormats(context: Context): Map<string, FormatModel> {
  return context.local('named formats', () => new Map<string, FormatModel>());
}
