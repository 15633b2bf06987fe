import type { Exchange } from '../../core/exchange.js';
import { LoadError } from '../../core/problems.js';
import {
  type PlacedReference,
  type Reference,
  splitReferences,
} from '../../support/params/references.js';
import { parameterText } from '../../support/params/values.js';
import { nameOf, type Outputs } from './outputs.js';

export type Render = (exchange: Exchange) => string;
/** Gives undefined to leave out a field or element. */
export type RenderOrOmit = (exchange: Exchange) => string | undefined;
/** Fixed text needs no work for each message. */
export type Piece = string | Render;
/** `name` is the parameter's, for an error. */
export type Escape = (text: string, name: string) => string;

/** Stands for each character of a reference, which thereby holds no quote, bracket or `&`. */
export const HOLE = '\ue000';

/** A template's text, for the parser of one notation. */
export class Template {
  /** The text, with each reference blanked out by HOLE. */
  readonly outline: string;
  readonly references = new Map<number, PlacedReference>();

  constructor(
    readonly text: string,
    readonly outputs: Outputs,
  ) {
    const pieces = splitReferences(text).map((piece) => {
      if (typeof piece === 'string') return piece.replaceAll(HOLE, '?');
      this.references.set(piece.offset, piece);
      return HOLE.repeat(piece.length);
    });
    this.outline = pieces.join('');
  }

  /** The reference that is all of this stretch, if one is. */
  onlyReference(start: number, end: number): Reference | undefined {
    const placed = this.references.get(start);
    return placed?.length === end - start ? placed.reference : undefined;
  }

  /** A stretch of text, in which each reference is escaped. */
  stretch(start: number, end: number, escape: Escape): Piece {
    const pieces: Piece[] = [];
    let at = start;
    for (let next = start; next < end; next++) {
      const placed = this.references.get(next);
      if (!placed) continue;
      const read = this.outputs.value(placed.reference);
      const name = nameOf(placed.reference);
      pieces.push(this.text.slice(at, next), (exchange) =>
        escape(parameterText(read(exchange)), name),
      );
      at = next + placed.length;
    }
    return joined([...pieces, this.text.slice(at, end)]);
  }

  fault(message: string, offset: number): LoadError {
    const length = this.references.get(offset)?.length ?? 1;
    return new LoadError('invalid-expression', message, { offset, length });
  }
}

export const rendered = (piece: Piece): Render => (typeof piece === 'string' ? () => piece : piece);

export function joined(given: readonly Piece[]): Piece {
  const pieces = given.filter((piece) => piece !== '');
  if (pieces.every((piece) => typeof piece === 'string')) return pieces.join('');
  if (pieces.length === 1) return pieces[0] as Piece;
  return (exchange) => {
    let text = '';
    for (const piece of pieces) text += typeof piece === 'string' ? piece : piece(exchange);
    return text;
  };
}

/** Members with a separator between those that are not left out. */
export function separated(members: readonly RenderOrOmit[], separator: string): Render {
  return (exchange) => {
    let text: string | undefined;
    for (const member of members) {
      const piece = member(exchange);
      if (piece !== undefined) text = text === undefined ? piece : text + separator + piece;
    }
    return text ?? '';
  };
}
