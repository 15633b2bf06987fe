import type { Masker } from './mask/masker.js';
import { uriPasswords } from './mask/shapes.js';
import { extraMaskKeys, maskKeys } from './settings.js';

/** The properties of a run, as far as the log reads them. */
export interface LogProperties {
  readonly environment: Readonly<Record<string, string | undefined>>;
  names(): Iterable<string>;
  get(name: string): string | undefined;
  setting(key: string): string | undefined;
}

// The shell's working directories, which only look like "pwd".
const DIRECTORIES = new Set(['PWD', 'OLDPWD']);
// A switch such as `use.token=true` is no secret, and hiding the word would garble the log.
const SWITCH = /^(?:true|false|null|none|enabled|disabled)$/i;
const PLACEHOLDER = /(?:\{\{\??|\$\{)(env[:.]|sys[:.])?([^:{}]+)(?::([^{}]*))?\}/g;
const DEEPEST_PLACEHOLDER = 4;

export function configuredKeys(properties: LogProperties): string[] {
  return [maskKeys, extraMaskKeys].flatMap(({ key }) => properties.setting(key)?.split(',') ?? []);
}

/** The values of properties and environment variables with a masked key, and passwords in URIs. */
export function configuredSecrets(properties: LogProperties, masker: Masker): string[] {
  const entries = [
    ...Array.from(properties.names(), (name) => [name, properties.get(name)] as const),
    ...Object.entries(properties.environment).filter(([name]) => !DIRECTORIES.has(name)),
  ];
  return entries
    .flatMap(([name, value = '']) =>
      masker.isMaskedKey(name) ? valuesBehind(value, properties, 0) : uriPasswords(value),
    )
    .filter((value) => !SWITCH.test(value));
}

/** A value, and what its placeholders stand for: `db.password={{env:DB}}` makes DB a secret. */
function valuesBehind(written: string, properties: LogProperties, depth: number): string[] {
  const value = written.trim().replace(/^RAW[({](.*)[)}]$/s, '$1');
  if (depth === DEEPEST_PLACEHOLDER) return [value];
  const behind = Array.from(value.matchAll(PLACEHOLDER), ([, source, name = '', fallback]) => {
    const found = source?.startsWith('env') ? properties.environment[name] : properties.get(name);
    return valuesBehind(found ?? fallback ?? '', properties, depth + 1);
  });
  return [value, ...behind.flat()];
}
