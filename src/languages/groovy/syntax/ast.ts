/** Every node knows the offset in the script at which it starts. */
interface Placed {
  readonly at: number;
}

export interface TypeName extends Placed {
  /** As written, without generics: `int`, `java.util.List`, `String[]`. */
  readonly name: string;
}

export interface Variable extends Placed {
  readonly name: string;
  readonly type?: TypeName;
}

export interface Parameter extends Variable {
  readonly initial?: Expr;
  readonly isRest?: boolean;
}

/** `.`, `?.` or `*.` */
export type Navigation = 'plain' | 'safe' | 'spread';

/** With no key, the value is a map to spread. */
export interface Entry {
  readonly key?: Expr;
  readonly value: Expr;
}

export interface SwitchCase {
  /** Undefined for `default`. */
  readonly tests: readonly Expr[] | undefined;
  readonly body: readonly Statement[];
  readonly fallsThrough: boolean;
}

export interface Catch {
  readonly types: readonly TypeName[];
  readonly variable: Variable;
  readonly body: Statement;
}

export type Expr = Placed &
  (
    | { kind: 'literal'; value: unknown }
    | { kind: 'template'; parts: Expr[] }
    | { kind: 'name'; name: string }
    | { kind: 'list'; items: Expr[] }
    | { kind: 'map'; entries: Entry[] }
    | { kind: 'spread'; value: Expr }
    | { kind: 'range'; from: Expr; to: Expr; operator: string }
    | { kind: 'closure'; parameters: Parameter[] | undefined; body: Statement[] }
    | { kind: 'unary'; operator: string; operand: Expr }
    | { kind: 'binary'; operator: string; left: Expr; right: Expr }
    | { kind: 'conditional'; test: Expr; then: Expr; otherwise: Expr }
    | { kind: 'assign'; operator: string; target: Expr; value: Expr }
    | { kind: 'update'; operator: string; target: Expr; isPrefix: boolean }
    | { kind: 'member'; object: Expr; name: string | Expr; navigation: Navigation }
    | { kind: 'index'; object: Expr; index: Expr; navigation: Navigation }
    | {
        kind: 'call';
        object: Expr | undefined;
        name: string;
        /** In `builder."$tag"(...)`, where `name` is empty. */
        computedName?: Expr;
        args: Expr[];
        navigation: Navigation;
      }
    /** With no object, it names a function of the script. */
    | { kind: 'reference'; object: Expr | undefined; name: string }
    | { kind: 'new'; type: TypeName; args: Expr[] }
    /** `new String[3]`, whose type is that of an item. */
    | { kind: 'array'; type: TypeName; length: Expr }
    | {
        kind: 'cast';
        operator: 'as' | 'cast' | 'instanceof' | '!instanceof';
        type: TypeName;
        value: Expr;
      }
    | { kind: 'switch'; subject: Expr; cases: SwitchCase[] }
  );

export type Statement = Placed &
  (
    | { kind: 'expression'; value: Expr }
    | { kind: 'block'; body: Statement[] }
    | { kind: 'declare'; variables: Parameter[]; isField?: boolean }
    | { kind: 'destructure'; variables: Variable[]; value: Expr; declares: boolean }
    | { kind: 'if'; test: Expr; then: Statement; otherwise: Statement | undefined }
    | {
        kind: 'loop';
        label?: string;
        start?: Statement;
        test?: Expr;
        steps: Expr[];
        body: Statement;
        testsLast?: boolean;
      }
    | { kind: 'each'; label?: string; variable: Variable; items: Expr; body: Statement }
    | { kind: 'switch'; subject: Expr; cases: SwitchCase[] }
    | { kind: 'try'; body: Statement; catches: Catch[]; last: Statement | undefined }
    | { kind: 'return' | 'yield'; value: Expr | undefined }
    | { kind: 'break' | 'continue'; label: string | undefined }
    | { kind: 'throw'; value: Expr }
    | { kind: 'assert'; test: Expr; text: string; message: Expr | undefined }
  );

export interface FunctionNode extends Variable {
  readonly parameters: Parameter[];
  readonly body: Statement[];
}

export interface Import extends Placed {
  /** A class, a package followed by `.*`, or with `isStatic` a member of a class. */
  readonly path: string;
  readonly alias: string | undefined;
  readonly isStatic: boolean;
}

export interface ScriptNode {
  readonly imports: Import[];
  readonly functions: FunctionNode[];
  readonly body: Statement[];
}

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;
export type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;
