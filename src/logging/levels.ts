import type { LogLevel } from '../core/log.js';
import type { LogProperties } from './configuration.js';

export type Threshold = LogLevel | 'off';

const RANKS = { trace: 0, debug: 1, info: 2, warn: 3, error: 4, off: 5 } as const;
const ALIASES: Readonly<Record<string, string>> = { all: 'trace', warning: 'warn', fatal: 'error' };
const PREFIX = 'logging.level.';

/** Which records are written: one level for all, and others for loggers by name. */
export class Levels {
  private root: number;
  private readonly named = new Map<string, number>();

  constructor(private readonly chosen: Threshold | undefined) {
    this.root = RANKS[chosen ?? 'info'];
  }

  allows(level: LogLevel, name?: string): boolean {
    const lowest = name === undefined || this.named.size === 0 ? this.root : this.rankFor(name);
    return RANKS[level] >= lowest;
  }

  /** Reads `logging.level.*`, and gives a sentence for each value that is no level. */
  configure(properties: LogProperties): string[] {
    const problems: string[] = [];
    this.named.clear();
    for (const key of new Set([`${PREFIX}root`, ...properties.names()])) {
      const written = key.startsWith(PREFIX) ? properties.get(key)?.trim().toLowerCase() : '';
      if (!written) continue;
      const level = Object.hasOwn(ALIASES, written) ? (ALIASES[written] as string) : written;
      if (Object.hasOwn(RANKS, level))
        this.named.set(key.slice(PREFIX.length), RANKS[level as Threshold]);
      else problems.push(`${key} must be one of ${Object.keys(RANKS).join(', ')}, not "${level}".`);
    }
    this.root = this.chosen ? RANKS[this.chosen] : (this.named.get('root') ?? RANKS.info);
    this.named.delete('root');
    return problems;
  }

  /** `com.acme` also holds for `com.acme.audit`. */
  private rankFor(name: string): number {
    for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
      const rank = this.named.get(name.slice(0, end));
      if (rank !== undefined) return rank;
    }
    return this.root;
  }
}
