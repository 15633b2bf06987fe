import type { Transaction } from '../../core/transaction.js';
import { findCardNumbers } from './cards.js';
import { findPrivateKeys, findUriPasswords } from './shapes.js';
import { replaceSpans, type Span } from './spans.js';

export class Masker {
  private readonly secrets = new Set<string>();
  private keys: readonly string[] = [];

  constructor(private readonly enabled: boolean) {}

  setKeys(keys: readonly string[]): void {
    this.keys = keys;
  }

  addSecret(value: string): void {
    this.secrets.add(value);
  }

  isMaskedKey(name: string, _transaction?: Transaction): boolean {
    return this.keys.includes(name);
  }

  mask(text: string, _transaction?: Transaction): string {
    if (!this.enabled) return text;
    const spans: Span[] = [];
    for (const find of [findCardNumbers, findPrivateKeys, findUriPasswords])
      find(text, (start, end) => spans.push([start, end]));
    return replaceSpans(text, spans);
  }
}
