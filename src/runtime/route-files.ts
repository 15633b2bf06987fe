import { yamlTokens } from '../core/java/limits.js';
import type { Node } from '../core/nodes.js';
import { LoadError } from '../core/problems.js';
import type { SourceFile } from '../core/source.js';
import { UNRESOLVED } from '../dsl/placeholders.js';
import type { ResourceReader } from '../dsl/xml/property-sources.js';
import { readYaml } from '../dsl/yaml.js';
import { aliasedNodes, routeFileElements, routeFileNesting, routeFileSize } from './limits.js';
import type { Scope } from './scope.js';

export function isXml({ name, text }: SourceFile): boolean {
  return /\.xml$/i.test(name) || (!/\.ya?ml$/i.test(name) && /^\s*<[?!a-z]/i.test(text));
}

function passedLimit(file: SourceFile, scope: Scope): { key: string } | undefined {
  if (file.text.length > scope.setting(routeFileSize)) return routeFileSize;
  if (!isXml(file)) return undefined;
  let left = scope.setting(routeFileElements);
  for (const start = /<[^/]|=\s*["']/g; start.test(file.text);)
    if (--left < 0) return routeFileElements;
  return undefined;
}

/** The documents of all route files, as nodes and in the order of the files. */
export async function parseRouteFiles(all: readonly SourceFile[], scope: Scope): Promise<Node[]> {
  const { problems, host } = scope.frame.load;
  const files = all.filter((file) => {
    const passed = passedLimit(file, scope);
    if (!passed) return true;
    const message = `The file is larger than ${passed.key} allows.`;
    problems.error('limit', message, { file, offset: 0, length: 0 });
    return false;
  });
  const limits = {
    nesting: scope.setting(routeFileNesting),
    tokens: scope.setting(yamlTokens),
    aliasedNodes: scope.setting(aliasedNodes),
  };
  if (!files.some(isXml)) return files.flatMap((file) => readYaml(file, problems, limits));

  const { readXml } = await import('../dsl/xml/index.js');
  const { documents, properties } = await readXml(files.filter(isXml), {
    vocabulary: host.registry,
    problems,
    nesting: limits.nesting,
    resource: resourceReader(scope),
  });
  scope.frame.placeholders.properties.addDefaults(properties);
  return files.flatMap((file) => documents.get(file) ?? readYaml(file, problems, limits));
}

function resourceReader(outer: Scope): ResourceReader {
  return (written, at, optional) => {
    const scope = outer.plain({ at });
    const location = optional
      ? scope.frame.placeholders.resolve(written, () => undefined)
      : scope.reader().text({ kind: 'scalar', value: written, at });
    if (location.includes(UNRESOLVED)) return undefined;
    try {
      return scope.resource(location);
    } catch (refusal) {
      if (!(refusal instanceof LoadError)) throw refusal;
      if (!optional) scope.error(refusal.code, refusal.message);
      return undefined;
    }
  };
}
