import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Properties } from './properties.js';

type LookUp = (name: string) => string | undefined;

/** The `env` of `{{env:HOME}}`: another place to look than the properties. */
export interface PlaceholderFunction {
  /** What its argument names, for the message when it is not found. */
  readonly noun: string;
  find(argument: string, properties: Properties, lookUp: LookUp): string | undefined;
}

const JVM_PROPERTIES = new Map<string, () => string>([
  ['user.home', os.homedir],
  ['user.dir', () => process.cwd()],
  ['user.name', () => os.userInfo().username],
  ['java.io.tmpdir', os.tmpdir],
  ['file.separator', () => path.sep],
  ['path.separator', () => path.delimiter],
  ['line.separator', () => os.EOL],
]);

function service(...parts: ('host' | 'port')[]): PlaceholderFunction {
  return {
    noun: 'service',
    find(name, properties) {
      const found = parts.map((part) => properties.fromEnvironment(`${name}.service.${part}`));
      return found.includes(undefined) ? undefined : found.join(':');
    },
  };
}

/** A key of a Kubernetes secret or config map, mounted where Camel looks for it. */
function mounted(kind: 'secrets' | 'configmaps'): PlaceholderFunction {
  return {
    noun: kind === 'secrets' ? 'mounted secret' : 'mounted config map entry',
    find(name, properties, lookUp) {
      const folder =
        properties.setting(`camel.kubernetes-config.mount-path-${kind}`) ??
        `/etc/camel/conf.d/_${kind}`;
      const file = path.join(folder, name);
      // Away from a cluster, a property named `name/key` stands in, as in Camel's local mode.
      const isMounted = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
      const value = isMounted ? fs.readFileSync(file, 'utf8').replace(/\r?\n$/, '') : lookUp(name);
      if (kind === 'secrets' && value !== undefined) properties.secrets.add(value);
      return value;
    },
  };
}

const COMPARISONS: Readonly<Record<string, (a: string, b: string) => boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '=~': (a, b) => a.toLowerCase() === b.toLowerCase(),
  '>': (a, b) => Number(a) > Number(b),
  '>=': (a, b) => Number(a) >= Number(b),
  '<': (a, b) => Number(a) < Number(b),
  '<=': (a, b) => Number(a) <= Number(b),
  contains: (a, b) => a.includes(b),
  startsWith: (a, b) => a.startsWith(b),
  endsWith: (a, b) => a.endsWith(b),
};

const comparison: PlaceholderFunction = {
  noun: 'property, or comparison of one property with one value,',
  find(condition, _, lookUp) {
    const [, name = '', operator, bare, quoted] =
      /^(\S+)(?: (\S+) (?:([^\s']+)|'([^']*)'))?$/.exec(condition.trim()) ?? [];
    const value = lookUp(name);
    if (value === undefined) return undefined;
    if (operator === undefined) return String(value !== '' && value.toLowerCase() !== 'false');
    return Object.hasOwn(COMPARISONS, operator)
      ? String(COMPARISONS[operator]?.(value, bare ?? quoted ?? ''))
      : undefined;
  },
};

export const PLACEHOLDER_FUNCTIONS: ReadonlyMap<string, PlaceholderFunction> = new Map([
  [
    'env',
    { noun: 'environment variable', find: (name, properties) => properties.fromEnvironment(name) },
  ],
  [
    'sys',
    {
      noun: 'system property',
      find: (name, _, lookUp) => lookUp(name) ?? JVM_PROPERTIES.get(name)?.(),
    },
  ],
  ['service', service('host', 'port')],
  ['service.host', service('host')],
  ['service.port', service('port')],
  ['secret', mounted('secrets')],
  ['configmap', mounted('configmaps')],
  ['boolean', comparison],
  ['base64', { noun: 'Base64 text', find: (text) => Buffer.from(text, 'base64').toString() }],
]);

/** Camel's functions that fetch from a cloud's vault. Read as `name:default`, they would silently give the wrong value. */
export const VAULT_FUNCTIONS: ReadonlySet<string> = new Set([
  'aws',
  'aws-parameterstore',
  'azure',
  'gcp',
  'hashicorp',
  'ibm',
  'cyberark',
]);
