/** Fixed text, and the numbers of the Simple functions whose values stand between its pieces. */
export type Pieces = readonly (string | number)[];

export type Segment =
  | { readonly kind: 'names'; readonly names: readonly Pieces[] }
  | { readonly kind: 'indexes'; readonly indexes: readonly Pieces[] }
  | { readonly kind: 'slice'; readonly from: Pieces | undefined; readonly to: Pieces | undefined }
  | { readonly kind: 'wildcard' | 'scan' }
  | { readonly kind: 'filter'; readonly condition: Condition }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Operand[] };

export interface Path {
  readonly text: string;
  /** It starts at `@`, not `$`. */
  readonly relative: boolean;
  readonly segments: readonly Segment[];
}

export type Operand =
  | { readonly kind: 'path'; readonly path: Path }
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'text'; readonly pieces: Pieces }
  | { readonly kind: 'pattern'; readonly pieces: Pieces; readonly flags: string }
  | { readonly kind: 'list'; readonly items: readonly Operand[] }
  | { readonly kind: 'simple'; readonly slot: number };

export type Condition =
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Condition[] }
  | { readonly kind: 'not'; readonly condition: Condition }
  | { readonly kind: 'exists'; readonly path: Path }
  | {
      readonly kind: 'compare';
      readonly operator: string;
      readonly left: Operand;
      readonly right: Operand;
    };
