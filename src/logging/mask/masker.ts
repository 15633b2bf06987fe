import type { MaskRules, Transaction } from '../../core/transaction.js';
import { findCardNumbers } from './cards.js';
import { decodeEscapes } from './decoding.js';
import { findKeyedValues } from './keyed-values.js';
import { KeySet } from './keys.js';
import { SecretValues } from './secret-values.js';
import { findPrivateKeys, findUriPasswords } from './shapes.js';
import { type Hide, replaceSpans, type Span } from './spans.js';
import { PayloadTemplate } from './templates.js';

const MOST_ENCODINGS = 3;

interface CompiledRules {
  readonly keys: KeySet | undefined;
  readonly templates: readonly PayloadTemplate[];
}

interface TransactionSecrets {
  readonly values: SecretValues;
  /** The transaction's set only grows, so each value is taken from it once. */
  readonly source: Iterator<string, undefined>;
  taken: number;
}

const compiledRules = new WeakMap<MaskRules, CompiledRules>();
const transactionSecrets = new WeakMap<Set<string>, TransactionSecrets>();

/**
 * Hides secrets in text of any kind. Every rule looks at the original text, in linear time, and
 * all that any of them finds is hidden: no rule can spoil another's match.
 */
export class Masker {
  private keys = new KeySet([], true);
  private readonly secrets = new SecretValues();

  constructor(private readonly enabled: boolean) {}

  /** The keys to mask beside the well-known ones. */
  setKeys(keys: readonly string[]): void {
    this.keys = new KeySet(keys, true);
  }

  addSecret(value: string): void {
    this.secrets.add(value);
  }

  isMaskedKey(name: string, transaction?: Transaction): boolean {
    if (!this.enabled) return false;
    if (this.keys.has(name)) return true;
    return transaction?.masks?.some((rules) => compile(rules).keys?.has(name)) ?? false;
  }

  mask(text: string, transaction?: Transaction): string {
    if (!this.enabled) return text;
    const spans: Span[] = [];
    this.find(text, transaction, (start, end) => spans.push([start, end]), MOST_ENCODINGS);
    return spans.length === 0 ? text : replaceSpans(text, spans);
  }

  private find(
    text: string,
    transaction: Transaction | undefined,
    hide: Hide,
    encodings: number,
  ): void {
    findKeyedValues(text, this.keys, hide);
    findCardNumbers(text, hide);
    findUriPasswords(text, hide);
    findPrivateKeys(text, hide);
    this.secrets.find(text, hide);
    if (transaction?.secrets) secretsOf(transaction.secrets).find(text, hide);
    for (const rules of transaction?.masks ?? []) {
      const { keys, templates } = compile(rules);
      if (keys) findKeyedValues(text, keys, hide);
      for (const template of templates) template.find(text, hide);
    }

    const decoded = encodings > 0 && decodeEscapes(text);
    if (!decoded) return;
    const hideOrigin: Hide = (start, end) => {
      hide(decoded.originOf(start), decoded.originOf(end));
    };
    this.find(decoded.text, transaction, hideOrigin, encodings - 1);
  }
}

function compile(rules: MaskRules): CompiledRules {
  let compiled = compiledRules.get(rules);
  if (compiled) return compiled;
  compiled = {
    keys: rules.keys?.length ? new KeySet(rules.keys) : undefined,
    templates: (rules.payload ?? []).map((template) => new PayloadTemplate(template)),
  };
  compiledRules.set(rules, compiled);
  return compiled;
}

function secretsOf(secrets: Set<string>): SecretValues {
  let known = transactionSecrets.get(secrets);
  if (!known) {
    known = { values: new SecretValues(), source: secrets.values(), taken: 0 };
    transactionSecrets.set(secrets, known);
  }
  for (; known.taken < secrets.size; known.taken++)
    known.values.add(known.source.next().value ?? '');
  return known.values;
}
