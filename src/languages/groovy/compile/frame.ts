import type { Run } from '../runtime/run.js';

/** One variable. Each run of a declaration makes a new one, which the closures made after it share. */
export interface Cell {
  value: unknown;
}

export type Jump = 'break' | 'continue' | 'return' | 'yield';

/** One call of the script, a function or a closure. */
export class Frame {
  /** Set while statements are being left. */
  jump: Jump | undefined = undefined;
  label: string | undefined = undefined;

  constructor(
    readonly run: Run,
    readonly cells: Cell[],
  ) {}
}

/** A compiled expression or statement. A statement has a value too, since the last one is the result. */
export type Code = (frame: Frame) => unknown;
export type Store = (frame: Frame, value: unknown) => void;
