import { stringify } from 'dot-properties';
import { isSecretProperty, variableFor } from './secrets.js';
import type { Survey } from './survey.js';

export interface Configuration {
  /** The one application.properties of the exported project. */
  readonly text: string;
  /** The environment variables that must come from the Secret, with the values that they have here. */
  readonly secrets: ReadonlyMap<string, string>;
  /** The Secrets and ConfigMaps that `{{secret:name/key}}` and `{{configmap:name/key}}` read. */
  readonly mounts: readonly { readonly kind: 'secret' | 'configmap'; readonly name: string }[];
  /** The properties that stand in for those away from a cluster. */
  readonly standIns: Readonly<Record<string, string>>;
}

/** The user's own settings beat these. */
const PRODUCTION = {
  'camelts.observe': 'true',
  'camelts.download': 'false',
  // Kubernetes goes on sending requests for a moment after it has signalled a pod.
  'camelts.shutdownDelay': '5s',
};

const MOUNTED = /\{\{\??(secret|configmap):([a-z\d][a-z\d.-]*)\/([^:{}]+)/g;
const FROM_ENVIRONMENT = /\{\{env:([A-Za-z_]\w*)\}\}/g;

/** Merges the properties of files and flags, with a reference in place of each secret. */
export function configurationOf(
  survey: Survey,
  declared: ReadonlyMap<string, string>,
  texts: readonly string[],
): Configuration {
  const { environment } = survey.project.properties;
  const everything = [...texts, ...declared.values()].join('\n');
  const mounted = [...everything.matchAll(MOUNTED)];
  const standInKeys = new Set(mounted.map(([, , name, key]) => `${name}/${key}`));
  const unset = [...everything.matchAll(FROM_ENVIRONMENT)].map(([, name = '']) => name);
  const referenced = unset.filter((name) => environment[name] === undefined);
  const secrets = new Map(
    [...survey.variables, ...referenced].map((name) => [name, environment[name] ?? '']),
  );

  const entries = new Map(Object.entries(PRODUCTION));
  for (const [key, value] of declared) {
    if (standInKeys.has(key)) continue;
    const isSecret = isSecretProperty(key, value, survey);
    if (isSecret) secrets.set(variableFor(key), value);
    entries.delete(key);
    entries.set(key, isSecret ? `{{env:${variableFor(key)}}}` : value);
  }

  const mounts = new Map(
    mounted.map(([, kind, name = '']) => [`${kind} ${name}`, { kind: kind as 'secret', name }]),
  );
  return {
    text: `${stringify([...entries], { keySep: '=', lineWidth: null, latin1: false })}\n`,
    secrets,
    mounts: [...mounts.values()],
    standIns: Object.fromEntries([...declared].filter(([key]) => standInKeys.has(key))),
  };
}
