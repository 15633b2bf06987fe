import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { stateStoreOf, storeAt } from '../index.js';
import type { StateStore } from '../store.js';
import { SET_STATE } from '../unshared.js';

export const dataSource = z
  .string()
  .optional()
  .describe('A PostgreSQL data source, for a run without --state.');

export const redisEndpoint = z
  .string()
  .optional()
  .describe('The HOST:PORT of Redis, for a run without --state.');

export interface DatabaseOptions {
  readonly dataSource?: string | undefined;
  readonly endpoint?: string | undefined;
}

/** Where a JDBC or Redis repository keeps its state: in the store of the run, or else in its own database. */
export async function databaseStore(
  options: DatabaseOptions,
  className: string,
  context: Context,
): Promise<StateStore> {
  const chosen = await stateStoreOf(context);
  if (chosen.shared || context.application.underTest) return chosen;
  const location = options.endpoint
    ? options.endpoint.replace(/^(?!\w+:\/\/)/, 'redis://')
    : await postgresUrl(options.dataSource, context);
  if (location !== undefined) return storeAt(location, context);
  const message = `${className} needs a store that outlives the process. ${SET_STATE}`;
  if (!context.checkOnly) throw new LoadError('missing-option', message);
  context.warn('suspicious', message);
  return chosen;
}

async function postgresUrl(
  reference: string | undefined,
  context: Context,
): Promise<string | undefined> {
  if (reference === undefined) return undefined;
  const bean = await context.bean(reference, { option: 'dataSource' });
  if (bean.isUserCode) return undefined;
  const source = Object(bean.value) as Partial<Record<'url' | 'username' | 'password', string>>;
  const address = source.url?.replace(/^jdbc:/, '') ?? '';
  if (!/^postgres(ql)?:\/\//.test(address) || !URL.canParse(address)) return undefined;
  const url = new URL(address);
  if (source.username) url.username = encodeURIComponent(source.username);
  if (source.password) url.password = encodeURIComponent(source.password);
  return url.href;
}
