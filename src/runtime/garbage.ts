const CHECK_EVERY = 8 * 1024 * 1024;

// Shares of the limit: where a collection is due, and what must have been added since the last.
const HIGH = 0.8;
const WORTHWHILE = 0.125;

/** Left to itself, V8 lets garbage grow to several times what is in use before it frees it. */
export class GarbageWatch {
  private unchecked = 0;
  private usedAfterCollection = 0;

  constructor(private readonly limit: number) {}

  /** Call it before this much is allocated. */
  makeRoom(bytes: number): void {
    this.unchecked += bytes;
    if (this.unchecked < CHECK_EVERY) return;
    this.unchecked = 0;
    const used = usedMemory();
    const kept = (this.usedAfterCollection = Math.min(this.usedAfterCollection, used));
    // A large heap takes long to collect, so it must have grown by more.
    const hasGrown = used - kept > WORTHWHILE * Math.max(this.limit, kept);
    if (!hasGrown || used + bytes < HIGH * this.limit) return;
    collectGarbage();
    this.usedAfterCollection = usedMemory();
  }
}

function usedMemory(): number {
  const heap = process.getBuiltinModule('node:v8').getHeapStatistics();
  return heap.used_heap_size + heap.external_memory;
}

let collect: (() => void) | undefined;

function collectGarbage(): void {
  if (!collect) {
    const v8 = process.getBuiltinModule('node:v8');
    v8.setFlagsFromString('--expose-gc');
    collect = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
    // A code cache holds only for the flags that it was made with.
    v8.setFlagsFromString('--no-expose-gc');
  }
  collect();
}
