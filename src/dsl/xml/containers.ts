import type { Problems } from '../problems.js';
import { attributeOf, newAttribute, type XmlElement } from './element.js';

/** Elements that only stand around others. */
const CONTAINERS = new Set([
  'beans',
  'blueprint',
  'camel',
  'camelContext',
  'routes',
  'rests',
  'routeTemplates',
  'templatedRoutes',
  'routeConfigurations',
  'routeContext',
  'restContext',
  'routeTemplateContext',
  'routeConfigurationContext',
]);

/** Attributes of a camelContext that are the defaults of its routes. */
const INHERITED = new Set(['trace', 'autoStartup', 'errorHandlerRef', 'logMask', 'delayer']);

const JVM_ATTRIBUTES =
  /^(depends-on|streamCache|messageHistory|useMDCLogging|mdcLoggingKeysPattern|startupSummaryLevel|sourceLocationEnabled|allowUseOriginalMessage|backlogTrace|shutdownEager|useBlueprintPropertyResolver|\w+NamePattern|\w*[tT]ypeConverter\w*|(runtimeEndpointRegistry|inflightRepositoryBrowse|beanPostProcessor)Enabled)$/;

/** What one file holds, whichever elements stood around it. */
export interface Contents {
  readonly items: XmlElement[];
  /** The ids of its routeContexts and the like. */
  readonly containerIds: string[];
  readonly contextName: string | undefined;
}

export function contentsOf(root: XmlElement, problems: Problems): Contents {
  const items: XmlElement[] = [];
  const containerIds: string[] = [];
  let contextName: string | undefined;
  const unwrap = (element: XmlElement): void => {
    if (!CONTAINERS.has(element.name)) {
      if (element.name !== 'description') items.push(element);
      return;
    }
    const id = attributeOf(element, 'id')?.value;
    if (id !== undefined) containerIds.push(id);
    if (element.name === 'camelContext') {
      contextName ??= id;
      passOnAttributes(element, problems);
    }
    const profile = element.name === 'beans' && attributeOf(element, 'profile');
    if (profile) problems.error('unsupported', "Spring's profiles are not supported.", profile.at);
    else element.children.forEach(unwrap);
  };
  unwrap(root);
  return { items, containerIds, contextName };
}

function passOnAttributes(context: XmlElement, problems: Problems): void {
  for (const { name, namespace, value, at, valueAt } of context.attributes) {
    if (name === 'id' || namespace) continue;
    if (INHERITED.has(name)) {
      for (const route of context.children)
        if (route.name === 'route' && !attributeOf(route, name))
          route.attributes.push({ ...newAttribute(name, value, at), valueAt });
    } else if (JVM_ATTRIBUTES.test(name))
      problems.warn('no-effect', `"${name}" tunes the JVM, and has no effect here.`, at);
    else if (value !== 'false' || name === 'caseInsensitiveHeaders' || name === 'autowiredEnabled')
      problems.error('unsupported', `camelts does not support "${name}" on a camelContext.`, at);
  }
}

const JVM_ELEMENTS = new Set([
  'jmxAgent',
  'streamCaching',
  'threadPool',
  'threadPoolProfile',
  'template',
  'fluentTemplate',
  'consumerTemplate',
  'annotation-config',
]);

const JAVA_ELEMENTS = new Set([
  'routeBuilder',
  'package',
  'packageScan',
  'contextScan',
  'component-scan',
  'reference',
  'reference-list',
  'service',
  'proxy',
  'export',
  'jndi-lookup',
  'type-converters',
]);

/** Reports an element that has a meaning only in a JVM, and tells whether it was one. */
export function refuseJvmElement({ name, namespace, at }: XmlElement, problems: Problems): boolean {
  if (JVM_ELEMENTS.has(name))
    problems.warn('no-effect', `<${name}> sets up the JVM, and has no effect here.`, at);
  else if (JAVA_ELEMENTS.has(name)) {
    const advice = 'Write routes in XML or YAML, and declare each bean with <bean>.';
    problems.error('needs-java', `<${name}> looks for Java classes or services. ${advice}`, at);
  } else if (namespace !== '' && !namespace.startsWith('http://camel.apache.org/schema/'))
    problems.error('unsupported', `camelts does not support <${name}> of ${namespace}.`, at);
  else if (/^(globalOptions|properties|routeController|cxfEndpoint|rs(Server|Client))$/.test(name))
    problems.error('unsupported', `camelts does not support <${name}> yet.`, at);
  else return false;
  return true;
}
