import { andThen, type Awaitable } from '../core/awaitable.js';
import type { Consumer, Poller } from '../core/consumer.js';
import type { ComponentDefinition } from '../core/definitions.js';
import type { EndpointModel } from '../core/model.js';
import { LoadError } from '../core/problems.js';
import type { Processor } from '../core/processor.js';
import { narrow } from '../core/source.js';
import { absentComponent, standInsOf } from '../core/stand-ins.js';
import { parseUri } from '../core/uri.js';
import { type CheckedEndpoint, readEndpointOptions } from '../dsl/endpoint-options.js';
import { beansOf } from './beans/registry.js';
import type { Scope } from './scope.js';

export interface EndpointRole {
  producer: Processor;
  consumer: Consumer;
  poller: Poller;
}

export interface EndpointDetails extends CheckedEndpoint {
  readonly scheme: string;
  readonly component: ComponentDefinition;
}

/** Finds an endpoint's component and checks its options. Undefined after a fault that is reported. */
export function checkEndpoint(
  scope: Scope,
  model: EndpointModel,
): Awaitable<EndpointDetails | undefined> {
  const { load } = scope.frame;
  const { registry } = load.host;
  const { uri, at } = model;
  load.compiled.add(model);
  const parsed = parseUri(uri);
  if (!parsed) {
    if (model.faulty) return undefined;
    throw new LoadError(
      'invalid-uri',
      `"${uri}" does not start with a component, as direct:orders does.`,
      { at },
    );
  }
  // A bean of a component's class gives that component another scheme, with settings of its own.
  const configured = beansOf(scope).component(parsed.scheme, scope);
  const scheme = configured?.name ?? parsed.scheme;
  const isKnown = registry.has('components', scheme);
  if (!isKnown && !standInsOf(scope).covers?.(uri)) {
    const candidates = registry.names('components');
    load.problems.unknown({
      kind: 'component',
      name: scheme,
      at: narrow(at, uri, 0, scheme.length),
      candidates,
    });
    return undefined;
  }
  // Templates among its options, such as a file name, are Simple.
  const imports = (): Promise<ComponentDefinition | undefined> =>
    registry
      .load('languages', 'simple')
      .then(() => (isKnown ? registry.load('components', scheme) : absentComponent(scheme)));
  const ready = registry.loaded('languages', 'simple') && registry.loaded('components', scheme);
  return andThen(ready ?? imports(), (component) => {
    if (!component) return undefined;
    const settings = isKnown
      ? scope.propertiesUnder(`camel.component.${parsed.scheme}.`)
      : new Map<string, string>();
    scope.frame.inputs?.push(
      JSON.stringify(
        configured?.settings.map(({ key, value }) => [
          key,
          value.kind === 'scalar' && value.value,
        ]) ?? [],
      ),
    );
    return {
      scheme,
      component,
      ...readEndpointOptions(
        scope.reader(),
        component,
        model,
        parsed,
        settings,
        configured?.settings,
      ),
    };
  });
}

export function unusableAs(component: string, role: keyof EndpointRole): string {
  if (role === 'producer') return `${component} only starts routes; nothing can be sent to it.`;
  if (role === 'consumer') return `${component} only takes messages; a route cannot start from it.`;
  return `${component} cannot be polled.`;
}
