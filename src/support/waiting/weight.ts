import { Exchange } from '../../core/exchange.js';
import { MessageView } from '../../core/java/exchange-methods.js';
import { isPlainMap } from '../../core/java/maps.js';

// About what V8 spends on each, apart from what it holds.
const EXCHANGE = 700;
const CONTAINER = 48;
const TEXT = 24;
const SLOT = 12;

const MOST_SAMPLED = 16;
const MOST_VISITS = 512;

/**
 * About how many bytes of memory a value keeps. Large lists and maps are sampled, so that weighing
 * costs little. An exchange weighs what its body does, since its copies share all else.
 */
export function weightOf(value: unknown, visits = MOST_VISITS): number {
  if (typeof value === 'string') return TEXT + value.length;
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return CONTAINER + value.byteLength;
  if (visits < 1) return CONTAINER;
  if (value instanceof MessageView) return weightOf(value.exchange, visits);
  if (value instanceof Exchange) return EXCHANGE + weightOf(value.body, visits - 1);
  return CONTAINER + weightOfItems(itemsOf(value), visits - 1);
}

function itemsOf(value: object): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Map || value instanceof Set) return [...(value as Set<unknown>).values()];
  return isPlainMap(value) ? Object.values(value) : [];
}

function weightOfItems(items: readonly unknown[], visits: number): number {
  const sampled = Math.min(items.length, MOST_SAMPLED, Math.max(1, Math.floor(visits)));
  if (sampled === 0) return 0;
  const stride = items.length / sampled;
  let bytes = 0;
  for (let index = 0; index < sampled; index++)
    bytes += SLOT + weightOf(items[Math.floor(index * stride)], visits / sampled);
  return Math.ceil(bytes * stride);
}
