import type { Log } from '../core/log.js';
import type { Diagnostic, DiagnosticCode, Severity } from '../core/problems.js';

/** A diagnostic as `validate --json` and the library give it. */
export interface PlainDiagnostic {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly severity: Severity;
  readonly code: DiagnosticCode;
  readonly message: string;
}

export function plainDiagnostic(
  { at, severity, code, message }: Diagnostic,
  log: Log,
): PlainDiagnostic {
  return {
    file: at.file.name,
    ...at.file.locate(at.offset),
    severity,
    code,
    message: log.mask(message),
  };
}
