import type { Position } from './source.js';

/** Every diagnostic code, with its meaning. Codes are stable: users' CI depends on them. */
export const DIAGNOSTIC_CODES = {
  syntax: 'The file is not well-formed YAML or XML.',
  unreadable: 'A file is missing, or cannot be read or decoded.',
  limit: 'The input is past a stated limit of size or nesting.',
  'invalid-structure': 'A list, map or value stands where another kind is expected.',
  'unknown-element': 'Not something that can stand at the top of a route file.',
  'unknown-step': 'No step has this name.',
  'unknown-option': 'The step, endpoint, language or format has no such option.',
  'unknown-component': 'No component has this URI scheme.',
  'unknown-language': 'No expression language has this name.',
  'unknown-format': 'No data format has this name.',
  'missing-option': 'A required option is absent.',
  'invalid-value': 'A value has the wrong type, is out of range, or contradicts another option.',
  'invalid-uri': 'An endpoint URI is malformed, or its component cannot be used in this role.',
  'invalid-expression': 'An expression, template or script does not parse.',
  'invalid-resource': 'A schema, stylesheet, contract or module that a route names is faulty.',
  duplicate: 'An id, key or consumer stands twice.',
  unsupported: 'Camel has this name, but camelts does not yet.',
  'needs-java': 'A JVM class is named; the message says what to write instead.',
  'missing-package': 'An optional package is not installed; the message has the command.',
  unresolved: 'A property, bean, Kamelet, direct: route or resource is not among the given files.',
  'unshared-state': 'With several workers or replicas, each would keep this state for itself.',
  'inline-secret': 'A file that `export` would copy has a secret written in it.',
  deprecated: 'An older spelling, which works here but not in current Camel.',
  'no-effect': 'An option or setting that changes nothing here, such as one that tunes a JVM.',
  suspicious: 'Valid, but unlikely to do what was meant.',
} as const;

export type DiagnosticCode = keyof typeof DIAGNOSTIC_CODES;
export type Severity = 'error' | 'warning';

export interface Diagnostic {
  readonly severity: Severity;
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly at: Position;
}

/** Where a problem lies. By default: at the step, endpoint, expression or format being compiled. */
export interface Where {
  /** An option, or a list index, of `in`. For an expression the default is its text. */
  readonly option?: string | number;
  /** A nested object or list of options; by default the options being compiled. */
  readonly in?: object;
  /** A stretch of that option's text. */
  readonly offset?: number;
  readonly length?: number;
  /** An exact place instead, such as a line of a schema. */
  readonly at?: Position;
}

/** Thrown while compiling, to refuse what the user wrote. The loader adds the position. */
export class LoadError extends Error {
  constructor(
    readonly code: DiagnosticCode,
    message: string,
    readonly where: Where = {},
    /** A warning ends this compilation only, as when `validate` lacks an optional package. */
    readonly severity: Severity = 'error',
  ) {
    super(message);
  }
}

/** Ends a compilation whose cause is reported already, such as the use of a faulty bean. */
export class AlreadyReported extends Error {}

/** A failure that the user can mend, such as a taken port. It is shown as one line, with no stack. */
export class UserError extends Error {}
