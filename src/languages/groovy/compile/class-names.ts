import { exceptionParents } from '../../../core/java/exception-classes.js';
import { simpleName } from '../../../core/java/exceptions.js';
import { CLASSES } from '../library/classes.js';
import { PRIMITIVES } from '../runtime/casts.js';
import type { Import, TypeName } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';

const DEFAULT_PACKAGES = [
  'java.lang',
  'java.util',
  'java.io',
  'java.net',
  'java.math',
  'groovy.lang',
  'groovy.util',
];

const ALTERNATIVES: readonly (readonly [RegExp, string])[] = [
  [
    /^java\.time\.|TimeCategory|Calendar|Local(Date|Time)|Instant|DateTime|Duration/,
    'Use LocalDate, LocalDateTime, ZonedDateTime or Instant, with DateTimeFormatter and ChronoUnit.',
  ],
  [
    /Xml|Markup|xml\./,
    'Read XML with groovy.xml.XmlSlurper, and write it with groovy.xml.MarkupBuilder or the xslt component.',
  ],
  [/Json/, 'Use groovy.json.JsonSlurper and groovy.json.JsonOutput.'],
  [/File|Paths?$|^java\.nio\./, 'Read and write files with the file component.'],
  [/URL|Http|Socket/, 'Call other systems with the http component.'],
  [/[sS]ql/, 'Use the sql component.'],
  [/Thread/, 'Wait with the delay step.'],
  [
    /(Decimal|Number)Format/,
    "Use new DecimalFormat('#,##0.00'), or String.format('%,.2f', amount).",
  ],
];

export function refuseClass(name: string, at: number, length = name.length): never {
  const instead =
    ALTERNATIVES.find(([names]) => names.test(name))?.[1] ??
    'Write this part in the js language, or as a TypeScript bean.';
  return refuse('needs-java', `${name} needs a JVM. ${instead}`, at, length);
}

const exists = (className: string): boolean =>
  CLASSES.has(className) || exceptionParents().has(className);

/** Finds the classes that a script names, through its imports. */
export class ClassNames {
  private readonly imported = new Map<string, string>();
  private readonly packages = [...DEFAULT_PACKAGES];
  private readonly staticImports: Import[] = [];

  constructor(imports: readonly Import[]) {
    for (const entry of imports) {
      const { path, alias, isStatic, at } = entry;
      const owner = path.slice(0, path.lastIndexOf('.'));
      if (isStatic && !exists(owner)) refuseClass(owner, at);
      if (isStatic) this.staticImports.push(entry);
      else if (path.endsWith('*')) this.packages.push(owner);
      else
        this.imported.set(alias ?? simpleName(path), exists(path) ? path : refuseClass(path, at));
    }
  }

  find(name: string): string | undefined {
    return (
      this.imported.get(name) ??
      this.nested(name) ??
      [name, ...this.packages.map((prefix) => `${prefix}.${name}`)].find(exists)
    );
  }

  /** `Normalizer.Form`, where only the outer class is imported. */
  private nested(name: string): string | undefined {
    const full = name.replace(/^\w+(?=\.)/, (outer) => this.imported.get(outer) ?? outer);
    return exists(full) ? full : undefined;
  }

  resolve({ name, at }: TypeName): string {
    if (name.endsWith('[]')) return `${this.resolve({ name: name.slice(0, -2), at })}[]`;
    return PRIMITIVES.has(name) || name === 'void'
      ? name
      : (this.find(name) ?? this.refuse(name, at));
  }

  refuse(name: string, at: number): never {
    const known = [...CLASSES.keys(), ...exceptionParents().keys()].find(
      (className) => simpleName(className) === name,
    );
    return known
      ? refuse(
          'invalid-expression',
          `${name} is not imported. Add: import ${known}`,
          at,
          name.length,
        )
      : refuseClass(name, at);
  }

  /** The classes, each with the member's own name, that a static import may have brought this name from. */
  staticSources(name: string): [className: string, member: string][] {
    return this.staticImports
      .filter(({ path, alias }) => path.endsWith('*') || (alias ?? simpleName(path)) === name)
      .map(({ path }) => [
        path.slice(0, path.lastIndexOf('.')),
        path.endsWith('*') ? name : simpleName(path),
      ]);
  }
}
