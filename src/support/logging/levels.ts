import * as z from 'zod';
import type { LogLevel } from '../../core/log.js';

const CAMEL_LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'OFF'] as const;

export type CamelLevel = (typeof CAMEL_LEVELS)[number];

/** An option that holds one of Camel's logging levels. */
export const camelLevel = (): z.ZodEnum<{ [Level in CamelLevel]: Level }> => z.enum(CAMEL_LEVELS);

/** Undefined for OFF. */
export function toLogLevel(level: CamelLevel): LogLevel | undefined {
  return level === 'OFF' ? undefined : (level.toLowerCase() as LogLevel);
}
