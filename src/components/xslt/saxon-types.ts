/** The parts of SaxonJS that are used here; it comes with no types. */

export interface SaxonNode {
  readonly firstChild: SaxonNode | null;
  readonly textContent: string;
  _saxonBaseUri?: string;
  _saxonDocUri?: string;
}

/** A compiled stylesheet is a tree of these. */
export interface Compiled {
  readonly N: string;
  C?: readonly Compiled[];
  readonly name?: string;
  readonly value?: string;
  /** The value of a literal. */
  readonly val?: string;
  readonly version?: string;
  readonly relocatable?: string;
  parentNode?: Compiled;
}

export interface SaxonError extends Error {
  readonly code?: string;
  readonly xsltLineNr?: string | number | null;
  readonly xsltModule?: string | null;
}

export interface Platform {
  readFile(url: string | URL): string;
  writeFileSync(): never;
  saxonPrint(text: unknown): void;
  parseXmlFromString(text: string): SaxonNode;
  resource(name: 'compiler'): Compiled;
}

interface XdmMap {
  inSituPut(key: unknown, value: unknown[]): void;
}

export interface Saxon {
  getPlatform(): Platform;
  getProcessorInfo(): { productVersion: string };
  checkOptions(options: object): { principalResult?: unknown };
  internalTransform(stylesheet: Compiled, source: SaxonNode, options: object): void;
  readonly XdmMap: new () => XdmMap;
  readonly XS: {
    readonly QName: { fromParts(prefix: string, uri: string, local: string): unknown };
    readonly double: { fromNumber(value: number): { value: number; toString(): string } };
  };
  readonly XPath: {
    sefToJSON(node: SaxonNode, withParents: boolean): Compiled;
    evaluate(path: string, context: null, options: object): unknown;
  };
}
