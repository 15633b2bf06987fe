import zlib from 'node:zlib';

type Method = (this: unknown, ...given: unknown[]) => unknown;

const BRIEF = /Req|^Immediate$/;
const LASTING = /^(TCPSocketWrap|UDPWrap|ProcessWrap|MessagePort)$/;

const countOf = (kind: RegExp): number =>
  process.getActiveResourcesInfo().filter((name) => kind.test(name)).length;

/** Tells whether the process waits for something other than a timer, so that the clock must not jump. */
export class RealWork {
  private unlisted = 0;
  private readonly connectionsBefore = countOf(LASTING);
  private readonly undo: (() => void)[] = [];

  // Node does not list these among its active resources.
  constructor() {
    const begin = (): (() => void) => {
      this.unlisted++;
      return () => void this.unlisted--;
    };
    for (const name of ['compile', 'instantiate'])
      this.wrap(Reflect.get(globalThis, 'WebAssembly') as object, name, (call, given) =>
        (call(...given) as Promise<unknown>).finally(begin()),
      );
    const gzip = Reflect.get(zlib, 'Gzip') as { prototype: object };
    const zlibBase = Object.getPrototypeOf(Object.getPrototypeOf(gzip.prototype)) as object;
    this.wrap(zlibBase, '_transform', (call, [chunk, encoding, done], stream) => {
      const end = begin();
      let isOver = false;
      // A stream that fails or is given up never calls back.
      const over = (): void => {
        if (!isOver) end();
        isOver = true;
        (stream as zlib.Gzip).off('close', over);
      };
      (stream as zlib.Gzip).on('close', over);
      return call(chunk, encoding, (...result: unknown[]) => {
        over();
        (done as Method)(...result);
      });
    });
  }

  /** Work that ends by itself: file access, an import, a compilation. */
  get isPending(): boolean {
    return this.unlisted > 0 || countOf(BRIEF) > 0;
  }

  /** A socket, program or thread, which may answer at any time or never. */
  get isConnected(): boolean {
    return countOf(LASTING) > this.connectionsBefore;
  }

  close(): void {
    for (const restore of this.undo) restore();
  }

  private wrap(
    owner: object,
    name: string,
    around: (call: (...given: unknown[]) => unknown, given: unknown[], self: unknown) => unknown,
  ): void {
    const original = Reflect.get(owner, name) as Method;
    const wrapped: Method = function (...given) {
      return around(original.bind(this), given, this);
    };
    Reflect.set(owner, name, wrapped);
    this.undo.push(() => Reflect.set(owner, name, original));
  }
}
