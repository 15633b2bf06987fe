import type { Context } from '../../core/context.js';
import type { LogLevel } from '../../core/log.js';
import { logPayloads } from './settings.js';

/** The level of PAYLOAD and PARAM records; undefined if they would not be written. */
export function payloadLevel(context: Context): LogLevel | undefined {
  const level = context.setting(logPayloads) ? 'info' : 'debug';
  return context.log.isEnabled(level) ? level : undefined;
}

/** The order of the policies that add masking rules: outside all that may log. */
export const MASK_POLICY_ORDER = 10_000;
