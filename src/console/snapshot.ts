import type { Exchange, ExchangePattern } from '../core/exchange.js';
import type { NamedValues } from '../core/named-values.js';
import { StreamBody } from '../core/stream-body.js';
import { MASK } from '../support/logging/masks.js';
import { hiddenPieces } from './unmask.js';
import { captureValue, type Value, type ValueLimits } from './values.js';
import type { Veil } from './veil.js';

export const SECTIONS = ['headers', 'variables', 'properties'] as const;

export type Section = (typeof SECTIONS)[number];

/** A message at one moment. */
export interface Snapshot extends Readonly<Record<Section, ReadonlyMap<string, Value>>> {
  readonly body: Value;
  readonly pattern: ExchangePattern;
}

const BYTES_A_VALUE = 64;

/** Takes the snapshots of one transaction. What has not changed is masked and stored only once. */
export class Camera {
  /** About how many bytes its snapshots hold. */
  size = 0;
  private readonly latest = new Map<string, { source: unknown; value: Value }>();

  constructor(
    private readonly veil: Veil,
    private readonly limits: ValueLimits,
  ) {}

  take(exchange: Exchange): Snapshot {
    const section = (values: NamedValues, prefix: string): Map<string, Value> =>
      new Map(
        [...values].map(([name, value]) => [
          name,
          this.value(prefix + name, value, exchange, name),
        ]),
      );
    // The body comes last, when the secrets among the others are known.
    return {
      headers: section(exchange.headers, 'h'),
      variables: section(exchange.variables, 'v'),
      properties: section(exchange.properties, 'p'),
      body: this.value('', exchange.body, exchange),
      pattern: exchange.pattern,
    };
  }

  /** Lets go of the live message's values. */
  rest(): void {
    this.latest.clear();
  }

  private value(slot: string, source: unknown, exchange: Exchange, name?: string): Value {
    this.size += BYTES_A_VALUE;
    const earlier = this.latest.get(slot);
    const isFixed = typeof source !== 'object' || source === null || source instanceof StreamBody;
    if (earlier && isFixed && earlier.source === source) return earlier.value;
    let value = captureValue(source, exchange, this.veil, this.limits);
    const text = value.kept?.text;
    if (name !== undefined && this.veil.hides(name)) {
      if (text !== undefined) this.veil.learn(text);
      value = { ...value, text: MASK, partial: text === undefined };
    } else if (text !== undefined && !value.partial && value.text !== text) {
      for (const piece of hiddenPieces(text, value.text)) if (piece) this.veil.learn(piece);
    }
    if (
      earlier &&
      text !== undefined &&
      earlier.value.kept?.text === text &&
      earlier.value.type === value.type
    )
      return earlier.value;
    const keptSize = value.kept ? (text?.length ?? sizeOf(source)) : 0;
    this.size += 2 * (value.text.length + keptSize);
    this.latest.set(slot, { source, value });
    return value;
  }
}

function sizeOf(binary: unknown): number {
  return binary instanceof StreamBody
    ? binary.size
    : binary instanceof Uint8Array
      ? binary.length
      : 0;
}
