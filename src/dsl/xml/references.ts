import { camelCase } from '../../core/words.js';
import type { Problems } from '../problems.js';
import { generatedName } from './beans.js';
import {
  attributeOf,
  childrenNamed,
  newAttribute,
  newElement,
  takeAttribute,
  visitAll,
  type XmlElement,
} from './element.js';

const HANDLER_TYPES = new Map([
  ['DefaultErrorHandler', 'defaultErrorHandler'],
  ['DeadLetterChannel', 'deadLetterChannel'],
  ['NoErrorHandler', 'noErrorHandler'],
  ['TransactionErrorHandler', 'springTransactionErrorHandler'],
]);

const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'verb'];

/** What a Spring file declares once and routes name by id. Each use gets the declaration itself. */
export class Declarations {
  private readonly byId = new Map<string, XmlElement>();

  constructor(private readonly problems: Problems) {}

  /** Keeps an item for those that name it, and tells whether nothing else is to be done with it. */
  keep(item: XmlElement): boolean {
    const id = attributeOf(item, 'id')?.value;
    if (id === undefined) return false;
    const isHandler = item.name === 'errorHandler';
    if (isHandler || item.name === 'redeliveryPolicyProfile' || item.name === 'endpoint')
      this.byId.set(`${item.name} ${id}`, isHandler ? withKindAsChild(item) : item);
    return isHandler || item.name === 'redeliveryPolicyProfile';
  }

  fillIn(item: XmlElement): void {
    if (this.byId.size === 0) return;
    visitAll(item, (element) => {
      const policy = this.take(element, 'redeliveryPolicyRef', 'redeliveryPolicyProfile');
      if (policy) element.children.unshift({ ...policy, name: 'redeliveryPolicy' });
      const handler = this.take(element, 'errorHandlerRef', 'errorHandler');
      if (handler && childrenNamed(element, 'errorHandler').length === 0)
        element.children.unshift(handler);
      const uri = attributeOf(element, 'uri');
      if (uri && this.byId.has(`endpoint ${uri.value}`)) {
        takeAttribute(element, 'uri');
        element.attributes.push({ ...uri, value: `ref:${uri.value}` });
      }
    });
  }

  checkContextReference(item: XmlElement, containerIds: ReadonlySet<string>): boolean {
    if (!item.name.endsWith('ContextRef')) return false;
    const ref = attributeOf(item, 'ref');
    if (ref && !containerIds.has(ref.value)) {
      const message = `No <${item.name.slice(0, -3)}> among the given files has the id "${ref.value}".`;
      this.problems.error('unresolved', message, ref.valueAt);
    }
    return true;
  }

  private take(user: XmlElement, attribute: string, kind: string): XmlElement | undefined {
    const id = attributeOf(user, attribute)?.value;
    const declared = id === undefined ? undefined : this.byId.get(`${kind} ${id}`);
    if (declared) takeAttribute(user, attribute);
    return declared;
  }
}

/** `<errorHandler type="DeadLetterChannel" ...>` as `<errorHandler><deadLetterChannel ...>`. */
function withKindAsChild(handler: XmlElement): XmlElement {
  if (handler.children.some(({ name }) => /ErrorHandler$|^deadLetterChannel$/.test(name)))
    return handler;
  const type = takeAttribute(handler, 'type')?.value;
  const implied = attributeOf(handler, 'deadLetterUri')
    ? 'DeadLetterChannel'
    : 'DefaultErrorHandler';
  const name = HANDLER_TYPES.get(type ?? implied) ?? camelCase(type ?? '');
  return newElement('errorHandler', handler, [], [{ ...handler, name }]);
}

/** Before Camel 4 a REST verb could hold a route. Gives each as a route that the verb calls. */
export function routesWithinVerbs(rest: XmlElement, problems: Problems): XmlElement[] {
  return childrenNamed(rest, ...VERBS).flatMap((verb) => {
    const [inner] = childrenNamed(verb, 'route', 'toD');
    if (!inner) return [];
    const message = `Current Camel wants <to uri="direct:..."/> in a verb, not <${inner.name}>.`;
    problems.warn('deprecated', message, inner.at);
    const route = inner.name === 'route' ? inner : newElement('route', inner, [], [inner]);
    const [from] = childrenNamed(route, 'from');
    const uri =
      (from && attributeOf(from, 'uri')) ??
      newAttribute('uri', `direct:${generatedName(inner.at)}`, inner.at);
    if (!from) route.children.unshift(newElement('from', inner, [uri]));
    const to = newElement('to', inner, [uri]);
    verb.children = verb.children.map((child) => (child === inner ? to : child));
    return [route];
  });
}
