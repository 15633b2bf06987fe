import type { Entry } from './nodes.js';
import type { Position } from './source.js';
import type { MaskRules } from './transaction.js';

/** Checked options: plain data, with the defaults filled in. */
export type Options = Readonly<Record<string, unknown>>;

/** Anything that compiles on its own. */
export type Part = StepModel | ExpressionModel | EndpointModel | FormatModel;

interface Declared {
  /** The name of its definition, in today's spelling. */
  readonly name: string;
  readonly options: Options;
  readonly at: Position;
  /** The steps, expressions, endpoints and formats that stand in its options. */
  readonly parts: readonly Part[];
  /** Its own options hold a fault, which is reported; only its parts are checked further. */
  readonly faulty: boolean;
}

export interface StepModel extends Declared {
  readonly kind: 'step';
  readonly id: string | undefined;
  readonly description: string | undefined;
  readonly disabled: boolean;
}

export interface ExpressionModel extends Declared {
  readonly kind: 'expression';
  /** How it is used where it stands. */
  readonly role: 'value' | 'predicate';
}

export interface FormatModel extends Declared {
  readonly kind: 'format';
}

/** Its options are checked when it compiles, since `toD` learns them only from a message. */
export interface EndpointModel {
  readonly kind: 'endpoint';
  readonly uri: string;
  /** What stood under `parameters`, with placeholders resolved. */
  readonly parameters: readonly Entry[];
  readonly at: Position;
  readonly faulty: boolean;
}

/** Something that stands at the top of a file, other than a route. */
export interface ElementModel extends Declared {
  readonly kind: 'element';
}

export interface RouteOptions {
  readonly id?: string | undefined;
  readonly description?: string | undefined;
  readonly group?: string | undefined;
  readonly nodePrefixId?: string | undefined;
  readonly autoStartup?: boolean | undefined;
  readonly startupOrder?: number | undefined;
  readonly precondition?: ExpressionModel | undefined;
  readonly trace?: boolean | undefined;
  readonly mask?: MaskRules | undefined;
  readonly routeConfigurationId?: string | undefined;
  readonly errorHandlerRef?: string | undefined;
  readonly messageHistory?: boolean | undefined;
  readonly delayer?: number | undefined;
  readonly inputType?: { readonly urn: string } | undefined;
  readonly outputType?: { readonly urn: string } | undefined;
}

export interface RouteModel {
  readonly kind: 'route';
  readonly options: RouteOptions;
  readonly from: EndpointModel;
  /** The variable that takes the incoming body instead of the message. */
  readonly variableReceive: string | undefined;
  readonly steps: readonly StepModel[];
  /** Its own errorHandler, onException, onCompletion and intercepts. */
  readonly elements?: readonly ElementModel[];
  readonly at: Position;
}
