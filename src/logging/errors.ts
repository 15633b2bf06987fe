import path from 'node:path';
import { fileURLToPath } from 'node:url';

export interface ErrorRecord {
  readonly type: string;
  readonly message: string;
  readonly stack?: readonly string[];
  readonly causes?: readonly ErrorRecord[];
}

const MOST_CAUSES = 10;
const FRAME = /^\s+at (.+)$/gm;
const NAMES_A_FILE = /[\\/].*:\d+:\d+\)?$/;
const NOT_THE_USERS = /[\\/]node_modules[\\/]|(?:^|\()node:/;
// The folder of this package's code: src, or the build's output.
const OWN_CODE = /^.*[\\/](?:src|dist)(?=[\\/])/.exec(fileURLToPath(import.meta.url))?.[0];

/** An error with the chain of its causes. Frames in the user's own modules always show. */
export function describeError(error: Error, withInternalFrames: boolean): ErrorRecord {
  const chain = new Set<unknown>([error]);
  for (const link of chain) {
    if (!(link instanceof Error)) continue;
    const behind: unknown[] = link instanceof AggregateError ? link.errors : [];
    for (const cause of [link.cause, ...behind])
      if (cause !== undefined && cause !== null && chain.size <= MOST_CAUSES) chain.add(cause);
  }
  const [first, ...causes] = Array.from(chain, (link) => describeOne(link, withInternalFrames));
  return { ...(first as ErrorRecord), ...(causes.length > 0 && { causes }) };
}

function describeOne(error: unknown, withInternalFrames: boolean): ErrorRecord {
  if (!(error instanceof Error)) return { type: typeof error, message: String(error) };
  const { name, message, stack = '' } = error;
  // The stack starts with the message, whose lines may look like frames.
  const afterMessage = stack.slice(Math.max(0, stack.indexOf(message)) + message.length);
  const frames = Array.from(afterMessage.matchAll(FRAME), ([, frame = '']) => frame).filter(
    (frame) => withInternalFrames || isUsers(frame),
  );
  return { type: name, message, ...(frames.length > 0 && { stack: frames }) };
}

function isUsers(frame: string): boolean {
  if (!NAMES_A_FILE.test(frame) || NOT_THE_USERS.test(frame)) return false;
  return OWN_CODE === undefined || !path.normalize(frame).includes(OWN_CODE + path.sep);
}
