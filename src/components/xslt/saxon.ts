import type { Context } from '../../core/context.js';
import { printNumber } from '../../support/xml/numbers.js';
import { mend, offerFunctions } from './mend.js';
import type { Compiled, Saxon, SaxonNode } from './saxon-types.js';

/** All that Saxon may touch during one compilation or transformation. */
export interface Surroundings {
  read(url: string): string;
  print(text: string): void;
  /** Numbers print as in XSLT 1.0, where ten million is not 1.0E7. */
  readonly plainNumbers: boolean;
}

let current: Surroundings | undefined;
const prepared = new WeakSet<Saxon>();

export function linkParents(node: Compiled): void {
  for (const child of node.C ?? []) {
    child.parentNode = node;
    linkParents(child);
  }
}

export async function loadSaxon(context: Context): Promise<Saxon> {
  const { default: saxon } = await context.package<{ default: Saxon }>('saxon-js');
  if (prepared.has(saxon)) return saxon;
  prepared.add(saxon);
  const platform = saxon.getPlatform();
  platform.readFile = (url) => current?.read(String(url)) ?? '';
  platform.saxonPrint = (text) => current?.print(String(text));
  platform.writeFileSync = () => {
    throw new Error('xsl:result-document cannot write a file. Send the result to a file: endpoint');
  };
  offerFunctions(() => current?.plainNumbers === true);
  type Double = ReturnType<Saxon['XS']['double']['fromNumber']>;
  const double = Object.getPrototypeOf(saxon.XS.double.fromNumber(0)) as Double;
  const usual = Reflect.get(double, 'toString');
  double.toString = function (this: Double) {
    return current?.plainNumbers ? printNumber(this.value) : usual.call(this);
  };
  return saxon;
}

/** Runs Saxon, which is synchronous, with what it prints going to the log. */
export function within<T>(surroundings: Surroundings, action: () => T): T {
  const { log, warn, error } = console;
  const print = (...parts: unknown[]): void => surroundings.print(parts.join(' '));
  Object.assign(console, { log: print, warn: print, error: print });
  current = surroundings;
  try {
    return action();
  } finally {
    current = undefined;
    Object.assign(console, { log, warn, error });
  }
}

/** Runs a stylesheet that was compiled in this process, as `fn:transform` does. */
export function runCompiled(
  saxon: Saxon,
  stylesheet: Compiled,
  source: SaxonNode,
  given: object,
): unknown {
  const options = saxon.checkOptions({ stylesheetInternal: stylesheet, ...given });
  saxon.internalTransform(stylesheet, source, options);
  return options.principalResult;
}

/** Runs Saxon's own compiler in this process, as its `xslt3` command does. */
export function compileWith(saxon: Saxon, text: string, url: string): Compiled {
  const platform = saxon.getPlatform();
  const compiler = platform.resource('compiler');
  if (!compiler.C?.[0]?.parentNode) linkParents(compiler);
  const document = platform.parseXmlFromString(text);
  document._saxonBaseUri = document._saxonDocUri = url;
  const stylesheetParams = new saxon.XdmMap();
  const staticParameters = saxon.XS.QName.fromParts('', '', 'staticParameters');
  stylesheetParams.inSituPut(staticParameters, [new saxon.XdmMap()]);
  const outcome = runCompiled(saxon, compiler, document, {
    stylesheetParams,
    destination: 'application',
    initialMode: 'compile-complete',
    templateParams: { 'Q{}options': { noXPath: false } },
    outputProperties: {},
    isDynamicStylesheet: true,
    isRelocatableStylesheet: compiler.relocatable === 'true',
  });
  const [result] = [outcome].flat() as [SaxonNode];
  const compiled = saxon.XPath.sefToJSON(result.firstChild ?? result, false);
  mend(compiled);
  linkParents(compiled);
  return compiled;
}
