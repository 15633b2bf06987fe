import type { Bean } from '../../core/context.js';
import { isBinary } from '../../core/convert.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Signature } from '../../core/outline.js';
import { withoutBoundary } from './boundary.js';
import { specialValue, takesAsItIs } from './parameters.js';

export const BEAN_PACKAGE = 'org.apache.camel.component.bean';

/** From a function's own text, where no outline knows it. */
export function signatureOfFunction(
  name: string,
  callable: { readonly length: number },
): Signature {
  const text = Function.prototype.toString.call(callable);
  const [, bare, list = bare ?? ''] =
    /^(?:async\s+)?([\w$]+)\s*=>|^[^(]*\(([^)]*)\)/.exec(text) ?? [];
  const names = /^[\w$\s,]*$/.test(list) ? list.split(',').map((one) => one.trim()) : [];
  const parameters = Array.from({ length: callable.length }, (_, index) => ({
    name: names[index] ?? '',
    type: undefined,
    optional: false,
  }));
  return { name, parameters };
}

/** The methods of a bean that has started: those of its outline, and any that the source did not show. */
export function methodsOf(bean: Bean): ReadonlyMap<string, Signature> {
  const methods = new Map(bean.outline?.methods);
  if (bean.outline?.complete) return methods;
  let level = withoutBoundary(bean.value) as object | null | undefined;
  for (
    ;
    level && level !== Object.prototype;
    level = Reflect.getPrototypeOf(Object(level) as object)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (typeof value === 'function' && name !== 'constructor' && !methods.has(name))
        methods.set(name, signatureOfFunction(name, value as () => void));
    }
  }
  return methods;
}

/** Those that a route may mean when it names none. A processor has only `process`. */
export function candidatesAmong(methods: ReadonlyMap<string, Signature>, bean: Bean): Signature[] {
  const process = methods.get('process');
  if (process) return [process];
  const offered = [...methods.values()].filter(
    ({ name }) => !/^_|^to(String|JSON)$/.test(name) && !bean.lifeCycleMethods?.includes(name),
  );
  const isAccessor = ({ name, parameters }: Signature): boolean =>
    /^(get|is)[A-Z]/.test(name)
      ? parameters.length === 0
      : /^set[A-Z]/.test(name) && parameters.length === 1;
  const operations = offered.filter((method) => !isAccessor(method));
  return operations.length > 0 ? operations : offered;
}

/** As Camel does: by the type of the body, else the one that takes the exchange, else the one that takes a body. */
export function chooseFor(body: unknown, candidates: readonly Signature[], bean: Bean): Signature {
  const tests: ((method: Signature) => boolean)[] = [
    (method) => takesAsItIs(method, body),
    (method) => isBinary(body) && takesAsItIs(method, ''),
    ({ parameters }) => parameters.length > 0 && parameters.every(specialValue),
    ({ parameters }) => !parameters.every(specialValue),
  ];
  for (const test of tests) {
    const [first, second] = candidates.filter(test);
    if (first && !second) return first;
    if (second) break;
  }
  const names = candidates.map(({ name }) => name).join(', ');
  if (names === '')
    throw new JavaException(
      `${BEAN_PACKAGE}.MethodNotFoundException`,
      `${bean.className} has no method.`,
    );
  throw new JavaException(
    `${BEAN_PACKAGE}.AmbiguousMethodCallException`,
    `Ambiguous method invocations possible on ${bean.className}: ${names}. Name one with "method".`,
  );
}
