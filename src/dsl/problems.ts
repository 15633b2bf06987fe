import type { Diagnostic, DiagnosticCode, Severity } from '../core/problems.js';
import type { Position } from '../core/source.js';
import type { UnknownName } from './unknown-names.js';

// Nobody reads more, and wording and showing each one costs time.
const MOST_OF_A_KIND = 1000;

/** Collects the faults of one load, so that all are reported in one pass. */
export class Problems {
  /** Readers compare it before and after, to learn whether what they read is sound. */
  errorCount = 0;
  private readonly diagnostics = new Map<string, Diagnostic>();
  private readonly unknownNames: UnknownName[] = [];
  private readonly counts = new Map<string, number>();

  error(code: DiagnosticCode, message: string, at: Position): void {
    this.report('error', code, message, at);
  }

  warn(code: DiagnosticCode, message: string, at: Position): void {
    this.report('warning', code, message, at);
  }

  report(severity: Severity, code: DiagnosticCode, message: string, at: Position): void {
    if (severity === 'error') this.errorCount++;
    // A template is read once for each use, but its fault is one.
    const key = `${at.file.name}:${at.offset}:${message}`;
    if (this.diagnostics.has(key) || this.hasRoom(severity, code, at))
      this.diagnostics.set(key, { severity, code, message, at });
  }

  private hasRoom(severity: Severity, kind: string, at: Position): boolean {
    const key = `${at.file.name}:${severity}:${kind}`;
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    if (count === MOST_OF_A_KIND + 1) {
      const message = `The file has more than ${MOST_OF_A_KIND} faults of this kind; the rest are not shown.`;
      this.diagnostics.set(key, { severity, code: 'limit', message, at });
    }
    return count <= MOST_OF_A_KIND;
  }

  /** Worded later, because telling a typo from a Camel name takes a catalogue that good files never load. */
  unknown(name: UnknownName): void {
    this.errorCount++;
    if (this.hasRoom('error', 'unknown', name.at)) this.unknownNames.push(name);
  }

  /** All diagnostics, by file and position. */
  async list(): Promise<Diagnostic[]> {
    if (this.unknownNames.length > 0) {
      const { explainUnknown } = await import('./unknown-names.js');
      for (const name of this.unknownNames.splice(0)) this.error(...explainUnknown(name), name.at);
    }
    return [...this.diagnostics.values()].sort(({ at: a }, { at: b }) =>
      a.file.name === b.file.name ? a.offset - b.offset : a.file.name < b.file.name ? -1 : 1,
    );
  }
}
