import type { Outline } from '../../core/outline.js';
import type { Where } from '../../core/problems.js';

declare module '../../core/context.js' {
  interface Bean {
    readonly outline?: Outline | undefined;
    readonly lifeCycleMethods?: readonly string[];
    readonly newInstance?: (() => Promise<unknown>) | undefined;
  }
  interface Context {
    defines(kind: 'steps' | 'components' | 'languages' | 'formats', name: string): boolean;
    bean(
      reference: string,
      where?: Where,
      properties?: Readonly<Record<string, string>>,
    ): Promise<Bean>;
  }
}
