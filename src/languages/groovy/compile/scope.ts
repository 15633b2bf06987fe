import { caster } from '../runtime/casts.js';
import type { Run } from '../runtime/run.js';
import type { Expr, Statement, TypeName, Variable } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import type { ClassNames } from './class-names.js';
import type { Code } from './frame.js';

export interface Local {
  readonly slot: number;
  readonly className: string | undefined;
  /** What its declared type does to each value that it is given. */
  readonly cast: (value: unknown) => unknown;
}

export interface ScriptFunction {
  accepts(args: readonly unknown[], exactly: boolean): boolean;
  call(run: Run, args: unknown[]): unknown;
}

/** A name that the script uses without declaring it. */
export interface Binding {
  readonly slot: number;
  readonly at: number;
  isAssigned: boolean;
  isRequired: boolean;
  /** What the type of a `@Field` does to each value that it is given. */
  cast?: (value: unknown) => unknown;
}

/** What all parts of one script share while it compiles. */
export interface Unit {
  readonly classes: ClassNames;
  readonly functions: ReadonlyMap<string, ScriptFunction[]>;
  readonly bindings: Map<string, Binding>;
  /** The keys and properties that it writes: a call of one may be a call of a closure in a map. */
  readonly keys: Set<string>;
  readonly unknownCalls: { readonly name: string; readonly at: number }[];
  /** The most parameters that each function has. */
  readonly arities: ReadonlyMap<string, number>;
  /** The variables that are given a JsonBuilder. */
  readonly builders: ReadonlySet<string>;
  /** Those that are given a MarkupBuilder. */
  readonly markups: ReadonlySet<string>;
  /** It calls `keySet()` or the like. */
  readonly makesViews: boolean;
  expression(node: Expr, scope: Scope): Code;
  statement(node: Statement, scope: Scope): Code;
}

/** The name under which `with` and `tap` keep their receiver. */
export const DELEGATE = 'delegate';

/** The variables of one block. */
export class Scope {
  private readonly locals = new Map<string, Local>();
  private nextSlot: number;

  constructor(
    readonly unit: Unit,
    private readonly parent?: Scope,
    /** The jumps that are allowed here, such as `break` or `continue outer`. */
    readonly jumps: readonly string[] = [],
  ) {
    this.nextSlot = parent?.nextSlot ?? 0;
  }

  /** How many cells a closure made here takes along. */
  get size(): number {
    return this.nextSlot;
  }

  block(...jumps: string[]): Scope {
    return new Scope(this.unit, this, [...this.jumps, ...jumps]);
  }

  declare({ name, type, at }: Variable): Local {
    if (this.locals.has(name) && name !== '_')
      refuse('invalid-expression', `The variable ${name} is declared twice.`, at, name.length);
    const local = {
      slot: this.nextSlot++,
      className: type && this.unit.classes.resolve(type),
      cast: this.casterTo(type),
    };
    this.locals.set(name, local);
    return local;
  }

  find(name: string): Local | undefined {
    return this.locals.get(name) ?? this.parent?.find(name);
  }

  binding(name: string, at: number): Binding {
    const { bindings } = this.unit;
    const binding = bindings.get(name) ?? {
      slot: bindings.size,
      at,
      isAssigned: false,
      isRequired: false,
    };
    bindings.set(name, binding);
    return binding;
  }

  casterTo(type: TypeName | undefined): (value: unknown) => unknown {
    if (type?.name === 'void') return () => null;
    return type ? caster(this.unit.classes.resolve(type), false) : (value) => value;
  }

  expression(node: Expr): Code {
    return this.unit.expression(node, this);
  }

  statement(node: Statement): Code {
    return this.unit.statement(node, this);
  }

  /** The value is that of the last statement that ran. */
  sequence(nodes: readonly Statement[]): Code {
    const statements = nodes.map((node) => this.statement(node));
    if (statements.length === 1) return statements[0] as Code;
    return (frame) => {
      let value: unknown = null;
      for (const statement of statements) {
        const result = statement(frame);
        if (frame.jump !== undefined) return frame.jump === 'break' ? (result ?? value) : result;
        value = result;
      }
      return value;
    };
  }
}
