import type { EndpointModel } from '../core/model.js';
import type { Entry } from '../core/nodes.js';
import { LoadError } from '../core/problems.js';
import { standInsOf } from '../core/stand-ins.js';
import { UNRESOLVED } from '../dsl/placeholders.js';
import { lendBeans } from './beans/registry.js';
import { checkEndpoint, unusableAs } from './endpoints.js';
import { Load } from './load.js';
import { Scope } from './scope.js';

/** Checks an endpoint's scheme, option names and fixed values. `mark` stands for what is computed. */
export async function checkFixedParts(
  scope: Scope,
  model: EndpointModel,
  role: 'producer' | 'poller',
  mark: string,
): Promise<void> {
  const [address = '', query] = model.uri.split(/\?(.*)/s);
  if (address.split(':')[0]?.includes(mark)) return;
  const pairs = query?.split('&') ?? [];
  const named = pairs.filter((pair) => !pair.split('=')[0]?.includes(mark));
  const unknown = (text: string): string => text.replaceAll(mark, UNRESOLVED);
  const parameters = model.parameters.map((entry): Entry => {
    const { value } = entry;
    if (value.kind !== 'scalar') return entry;
    return { ...entry, value: { ...value, value: unknown(value.value ?? '') } };
  });
  const uri = unknown(query === undefined ? address : `${address}?${named.join('&')}`);

  // A load of its own, so that what the computed parts may yet mend can be left unreported.
  const { load } = scope.frame;
  const trial = new Load(load.host, true);
  lendBeans(load, trial);
  const trialScope = new Scope({ ...scope.frame, load: trial });
  Object.assign(standInsOf(trialScope), standInsOf(scope));
  const checked = await checkEndpoint(trialScope, {
    ...model,
    uri,
    parameters,
  });
  const isOpen = address.includes(mark) || named.length < pairs.length;
  for (const { severity, code, message, at } of await trial.problems.list()) {
    const concernsPath = code === 'invalid-value' && at === model.at;
    if (!isOpen || !(code === 'missing-option' || concernsPath))
      load.problems.report(severity, code, message, at);
  }
  if (checked && !checked.component[role])
    throw new LoadError('invalid-uri', unusableAs(checked.component.name, role), { at: model.at });
}
