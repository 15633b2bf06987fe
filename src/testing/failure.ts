import { placeOf, type Position } from '../core/source.js';

/** Something that a test expected and did not get. Its texts are masked. */
export interface Failure {
  readonly message: string;
  /** Lines that start with `-` were expected, and those with `+` came instead. */
  readonly details?: readonly string[] | undefined;
  readonly at: Position | undefined;
}

/** Ends a test that cannot go on. */
export class TestAborted extends Error {
  readonly at: Position | undefined;

  constructor(message: string, owner?: object, option?: string) {
    super(message);
    this.at = owner && placeOf(owner, option);
  }
}
