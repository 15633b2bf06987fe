import type { ExpressionModel, FormatModel, Part, StepModel } from '../core/model.js';
import type { Entry, Node, ScalarNode } from '../core/nodes.js';
import type { DefinitionKind, Vocabulary } from '../core/plugins.js';
import { narrow } from '../core/source.js';
import { camelCase } from '../core/words.js';
import type { Placeholders } from './placeholders.js';
import type { Problems } from './problems.js';

const KINDS_NAMED_BY_KEYS: readonly DefinitionKind[] = [
  'steps',
  'languages',
  'formats',
  'elements',
];

type Role = ExpressionModel['role'];

/** Options hold parts, and parts hold options. This is the way back, which spares an import cycle. */
export interface PartReaders {
  steps(reader: Reader, node: Node): StepModel[];
  /** From a map that names one language. */
  expression(
    reader: Reader,
    node: Node,
    role: Role,
    optionName: string,
  ): ExpressionModel | undefined;
  language(reader: Reader, entry: Entry, role: Role): ExpressionModel | undefined;
  format(reader: Reader, entry: Entry): FormatModel | undefined;
}

/** What the checking of nodes needs at every level. */
export class Reader {
  /** The parts found so far in the options being read. */
  private parts: Part[] = [];
  /** Errors in the options being read, not counting those within their parts. */
  private errorsInParts = 0;

  constructor(
    readonly vocabulary: Vocabulary,
    readonly problems: Problems,
    readonly placeholders: Placeholders,
    readonly addSecret: (value: string) => void,
    readonly nested: PartReaders,
  ) {}

  /** Imports every definition that a key in the tree could name, so that reading never has to wait. */
  async prepare(tree: Node): Promise<void> {
    const keys = new Set(['simple', 'to']);
    const visit = (node: Node): void => {
      if (node.kind === 'list') node.items.forEach(visit);
      if (node.kind !== 'map') return;
      for (const { key, value } of node.entries) {
        keys.add(camelCase(key));
        visit(value);
      }
    };
    visit(tree);
    const { vocabulary } = this;
    await Promise.all(
      KINDS_NAMED_BY_KEYS.flatMap((kind) =>
        [...keys]
          .filter((key) => vocabulary.has(kind, key))
          .map((key) => vocabulary.load(kind, key)),
      ),
    );
  }

  /** A scalar's text with its placeholders resolved. It may hold the marks UNRESOLVED and OMITTED. */
  text(node: ScalarNode): string {
    const written = node.value ?? '';
    if (node.final || !written.includes('{{')) return written;
    return this.placeholders.resolve(written, (code, message, offset, length) => {
      this.problems.error(code, message, narrow(node.at, written, offset, length));
    });
  }

  /** Reads options, and tells which parts stand in them and whether they hold a fault of their own. */
  collect<T>(read: () => T): { value: T; parts: Part[]; faulty: boolean } {
    const outer = { parts: this.parts, errorsInParts: this.errorsInParts };
    const errorsBefore = this.problems.errorCount;
    this.parts = [];
    this.errorsInParts = 0;
    const value = read();
    const errors = this.problems.errorCount - errorsBefore;
    const result = { value, parts: this.parts, faulty: errors > this.errorsInParts };
    this.parts = outer.parts;
    this.errorsInParts = outer.errorsInParts + errors;
    return result;
  }

  addPart<P extends Part>(part: P): P {
    this.parts.push(part);
    return part;
  }
}
