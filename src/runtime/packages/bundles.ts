import { packageInfo } from '../package-info.js';

/** Packages that are installed as one, each with its exact version. */
export type Bundle = ReadonlyMap<string, string>;

/** Each family shares classes or global state, or has its members as peers, so it must see one copy of each. */
const FAMILIES = [
  /^ajv(-|$)/,
  /^(saxon-js|xslt3)$/,
  /^(fontoxpath|slimdom)$/,
  /^pg(-|$)/,
  /^@aws-sdk\//,
  /^@nats-io\//,
  /^@opentelemetry\//,
];

const NON_FREE_LICENCES = new Map([
  ['saxon-js', "Saxonica's SaxonJS licence, which is free of charge but not open source"],
]);

/** `ajv` for `ajv/dist/2020.js`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** Undefined for a package that camelts' own package.json does not pin, which is never installed. */
export function bundleOf(name: string): Bundle | undefined {
  const { dependencies, devDependencies } = packageInfo();
  const pins = Object.entries({ ...devDependencies, ...dependencies }).sort(([a], [b]) =>
    a < b ? -1 : 1,
  );
  const family = FAMILIES.find((names) => names.test(name));
  const bundle = new Map(pins.filter(([one]) => (family ? family.test(one) : one === name)));
  return bundle.has(name) ? bundle : undefined;
}

export function describeBundle(bundle: Bundle): string {
  return [...bundle].map(([name, version]) => `${name}@${version}`).join(', ');
}

/** A sentence for each package that is not open source. */
export function licenceNotes(bundle: Bundle): string[] {
  return [...NON_FREE_LICENCES]
    .filter(([name]) => bundle.has(name))
    .map(([name, licence]) => `${name} comes under ${licence}: see its LICENSE.txt.`);
}
