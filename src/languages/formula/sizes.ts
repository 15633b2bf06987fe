import type { Context } from '../../core/context.js';
import { Fault } from './fault.js';
import { formulaListSize, formulaTextSize } from './limits.js';

/** Refuses a result before it is made, since a caller's number may decide its size. */
export class Sizes {
  private readonly characters: number;
  private readonly elements: number;

  constructor(context: Context) {
    this.characters = context.setting(formulaTextSize);
    this.elements = context.setting(formulaListSize);
  }

  checkText(length: number): void {
    if (length <= this.characters) return;
    const { key } = formulaTextSize;
    throw new Fault(`the result would have more than ${this.characters} characters (${key}).`);
  }

  checkList(length: number): void {
    if (length <= this.elements) return;
    const { key } = formulaListSize;
    throw new Fault(`the result would have more than ${this.elements} elements (${key}).`);
  }
}
