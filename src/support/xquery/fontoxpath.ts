import type * as Slimdom from 'slimdom';
import type { Exchange } from '../../core/exchange.js';

/* The package's own types would bring a browser's globals into the whole project. */

/** A query as text, or as its XQueryX tree. */
export type Selector = string | Slimdom.Element;

type Evaluate<T> = (query: Selector, node: Slimdom.Node, facade: null, ...rest: unknown[]) => T;

export interface Fontoxpath {
  readonly evaluateXPath: Evaluate<unknown[]> &
    Record<'ALL_RESULTS_TYPE' | 'XQUERY_3_1_LANGUAGE' | 'XPATH_3_1_LANGUAGE', unknown>;
  readonly evaluateXPathToStrings: Evaluate<string[]>;
  parseScript(text: string, options: object, factory: Slimdom.Document): Slimdom.Element;
  registerXQueryModule(text: string): void;
  registerCustomXPathFunction(
    name: { namespaceURI: string; localName: string },
    parameterTypes: string[],
    resultType: string,
    call: (context: { currentContext: Exchange }, ...values: never[]) => unknown,
  ): void;
}

/** A dynamic error of a query, with the code that the standard gives it. */
export const queryError = (code: string, message: string): Error =>
  new Error(`${code}: ${message}`);
