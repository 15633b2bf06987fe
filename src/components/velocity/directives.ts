import type { Reference } from './expressions.js';
import { follow, printed } from './members.js';
import { type Evaluate, isTrue, itemsOf, type Names, setItem, velocityFailure } from './values.js';

export interface Output {
  text: string;
  /** Set by `#break`, until the loop or macro around it ends, and by `#stop`. */
  halt?: 'break' | 'stop' | undefined;
}

export type Render = (names: Names, output: Output) => void;

export interface Macro {
  readonly parameters: readonly { name: string; fallback: Evaluate | undefined }[];
  readonly body: Render;
}

const DEEPEST_CALLS = 20;
let callDepth = 0;

export function sequence(parts: readonly Render[]): Render {
  return (names, output) => {
    for (const part of parts) if (!output.halt) part(names, output);
  };
}

export function toTextOf(render: Render): Evaluate<string> {
  return (names) => {
    const output: Output = { text: '' };
    render(names, output);
    return output.text;
  };
}

export const fixed =
  (text: string): Render =>
  (_, output) => {
    output.text += text;
  };

/** Each pair of backslashes before a reference that has a value prints as one; an odd one escapes it. */
export function print({ evaluate, text, isQuiet }: Reference, backslashes: number): Render {
  const isEscaped = backslashes % 2 === 1;
  const halved = '\\'.repeat(backslashes >> 1);
  const absent = '\\'.repeat(backslashes) + (isQuiet && !isEscaped ? '' : text);
  return (names, output) => {
    const value = evaluate(names);
    output.text += value === null ? absent : halved + (isEscaped ? text : printed(value));
  };
}

export function assign({ name, members }: Reference, value: Evaluate): Render {
  const key = members.at(-1)?.key;
  const owner = follow(name, members.slice(0, -1));
  if (!key) return (names) => void names.set(name, value(names));
  return (names) => setItem(owner(names), key(names), value(names));
}

export function choose(branches: readonly (readonly [Evaluate, Render])[]): Render {
  return (names, output) => branches.find(([test]) => isTrue(test(names)))?.[1](names, output);
}

/** Runs with these variables, and then gives them back their earlier values. */
function withLocals(
  names: Names,
  locals: readonly string[],
  output: Output,
  run: () => void,
): void {
  const earlier = locals.map((name) => names.get(name));
  run();
  locals.forEach((name, index) => names.set(name, earlier[index]));
  if (output.halt === 'break') output.halt = undefined;
}

class Loop {
  index = 0;

  constructor(
    private readonly total: number,
    readonly parent: unknown,
  ) {}

  getCount(): number {
    return this.index + 1;
  }

  isFirst(): boolean {
    return this.index === 0;
  }

  isLast(): boolean {
    return !this.hasNext();
  }

  hasNext(): boolean {
    return this.index + 1 < this.total;
  }

  getHasNext(): boolean {
    return this.hasNext();
  }

  getTopmost(): Loop {
    return this.parent instanceof Loop ? this.parent.getTopmost() : this;
  }
}

export function loop(name: string, over: Evaluate, body: Render, otherwise?: Render): Render {
  return (names, output) => {
    const items = itemsOf(over(names));
    if (items.length === 0) return otherwise?.(names, output);
    withLocals(names, [name, 'foreach'], output, () => {
      const state = new Loop(items.length, names.get('foreach'));
      names.set('foreach', state);
      for (; state.index < items.length && !output.halt; state.index++)
        body(names.set(name, items[state.index]), output);
    });
  };
}

/** For what may call itself: a macro, a block, or a parsed file. */
export function guarded(body: Render): Render {
  return (names, output) => {
    try {
      if (++callDepth > DEEPEST_CALLS)
        throw velocityFailure(`Macros and templates call each other deeper than ${DEEPEST_CALLS}`);
      body(names, output);
    } finally {
      callDepth--;
    }
  };
}

/** A value that renders its block whenever it is printed. */
export class Block {
  readonly toString: () => string;

  constructor(body: Render, names: Names) {
    this.toString = () => toTextOf(guarded(body))(names);
  }
}

export function callMacro(
  find: () => Macro | undefined,
  args: readonly Evaluate[],
  content: Render | undefined,
  written: string,
): Render {
  return (names, output) => {
    const macro = find();
    if (!macro) return fixed(written)(names, output);
    const values = new Map(
      macro.parameters.map(({ name, fallback }, at) => [name, (args[at] ?? fallback)?.(names)]),
    );
    values.set('bodyContent', content && new Block(content, names));
    withLocals(names, [...values.keys()], output, () => {
      values.forEach((value, name) => names.set(name, value));
      macro.body(names, output);
    });
  };
}
