import type { StepModel } from '../core/model.js';
import type { Position } from '../core/source.js';

export interface CoveredStep {
  readonly name: string;
  readonly at: Position;
  isReached: boolean;
}

/** The steps of the route files, over all tests. A template's step counts once, however often it is used. */
export class Coverage {
  private readonly steps = new Map<string, CoveredStep>();

  get all(): CoveredStep[] {
    return [...this.steps.values()].sort(
      ({ at: a }, { at: b }) => a.file.name.localeCompare(b.file.name) || a.offset - b.offset,
    );
  }

  entryFor({ name, at }: StepModel): CoveredStep {
    const key = `${at.file.path}:${at.offset}`;
    const step = this.steps.get(key) ?? { name, at, isReached: false };
    this.steps.set(key, step);
    return step;
  }
}
