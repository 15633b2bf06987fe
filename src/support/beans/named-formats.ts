import * as z from 'zod';
import type { Context, RouteContext } from '../../core/context.js';
import type { FormatDirection } from '../../core/definitions.js';
import type { FormatModel } from '../../core/model.js';
import { nodeOf } from '../../core/nodes.js';
import { dataFormat } from '../../core/options.js';
import { AlreadyReported } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';

const ONE_FORMAT = z.object({ format: dataFormat() });

/** What `dataFormats` declares, by id. */
export function namedFormats(context: Context): Map<string, FormatModel> {
  return context.local('named formats', () => new Map<string, FormatModel>());
}

/** Compiles a format whose name and options come from code. They are checked as written ones are. */
export async function formatByName(
  name: string,
  options: object,
  direction: FormatDirection,
  route: RouteContext,
): Promise<Processor> {
  const read = await route.read(ONE_FORMAT, nodeOf({ [name]: options }, route.at, true), direction);
  if (!read) throw new AlreadyReported();
  return route.format(read.format, direction);
}
