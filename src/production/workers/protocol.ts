import type { Family } from '../observe/families.js';
import type { Check } from '../observe/health.js';

/** What a worker is told at its start, as JSON in this environment variable. */
export const ASSIGNMENT = 'CAMELTS_ASSIGNMENT';

export interface Assignment {
  /** From 1. A replacement has the number of the worker that it replaces. */
  readonly worker: number;
  readonly leads: boolean;
  /** Its output is a pipe, so it cannot tell these for itself. */
  readonly json: boolean;
  readonly colour: boolean;
}

export interface Answers {
  checks: Check[];
  metrics: Family[];
}

export type Order =
  { readonly order: 'lead' | 'stop' } | { readonly order: 'answer'; readonly topic: keyof Answers };

export type Report =
  /** It can take orders. */
  | { readonly report: 'listening' }
  /** `edition` stands for the text of the route files, unless they are watched. */
  | { readonly report: 'started'; readonly edition: string | undefined }
  /** Messages have ended, or are under way. */
  | { readonly report: 'activity'; readonly ended: number }
  | { readonly report: 'limit'; readonly reason: string; readonly code: number }
  | {
      readonly report: 'answer';
      readonly topic: keyof Answers;
      readonly answer: Answers[keyof Answers];
    };
