import type { Exchange } from '../../../core/exchange.js';
import { isMap } from '../../../core/java/maps.js';
import type { GroupVersion } from '../../../state/store.js';
import { GROUPED } from '../../../support/aggregation/strategy.js';
import type { WaitingMemory } from '../../../support/waiting/memory.js';
import { weightOf } from '../../../support/waiting/weight.js';

// What is spent on a group and on an item of its list, apart from the messages.
const GROUP = 400;
const ITEM = 16;

/** Open groups get more, since only their own messages can complete them and so make room. */
const SHARE_OF_OPEN_GROUPS = 1.5;

/** Counts the groups of one aggregate in memory, from their first message until they are delivered. */
export class GroupWeights {
  private readonly weights = new Map<string, number>();

  hasRoom({ bytes, limit }: WaitingMemory, isOpen: boolean): boolean {
    return this.weights.size === 0 || bytes < limit * (isOpen ? SHARE_OF_OPEN_GROUPS : 1);
  }

  grown(memory: WaitingMemory, { id, size }: GroupVersion, aggregated: Exchange): void {
    const before = this.weights.get(id) ?? 0;
    const bytes = weigh(aggregated, size, before);
    memory.add(bytes - before);
    this.weights.set(id, bytes);
  }

  forget(memory: WaitingMemory, id: string): void {
    memory.add(-(this.weights.get(id) ?? 0));
    this.weights.delete(id);
  }

  forgetAll(memory: WaitingMemory): void {
    for (const id of this.weights.keys()) this.forget(memory, id);
  }
}

/** On average this costs the same however large the group is. */
function weigh(aggregated: Exchange, size: number, before: number): number {
  const { body, properties } = aggregated;
  const gathered = properties.get(GROUPED);
  if (Array.isArray(gathered))
    return size === 1 && gathered[0] === body
      ? GROUP + weightOf(aggregated)
      : (before || GROUP) + ITEM + weightOf(gathered.at(-1));
  // To weigh a map is to list it, so that happens only each time that the group has doubled.
  const hasDoubled = (size & (size - 1)) === 0;
  if (!hasDoubled && (isMap(body) || body instanceof Set)) return before;
  return GROUP + weightOf(aggregated) + weightOf(gathered);
}
