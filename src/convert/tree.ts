import type * as z from 'zod';
import type { Entry, Node, ScalarNode } from '../core/nodes.js';
import type { Position } from '../core/source.js';

/* A route file in today's spelling, with every text as written. Both writers read it. */

export interface Item {
  /** Of the option, step, language, format or element. In a plain list, that of the list. */
  readonly name: string;
  readonly at: Position;
  readonly value: Value;
}

export type Value = Text | Options | List | Choice | Data | Endpoint;

export interface Text {
  readonly kind: 'text';
  readonly text: string;
  /** It is a number or a boolean, which YAML writes without quotes. */
  readonly typed?: boolean;
}

export interface Options {
  readonly kind: 'options';
  readonly schema: z.ZodObject;
  readonly items: readonly Item[];
}

export interface List {
  readonly kind: 'list';
  /** Each item stands under its own name, as steps do. */
  readonly named: boolean;
  readonly items: readonly Item[];
}

/** One language or data format, under its name. */
export interface Choice {
  readonly kind: 'choice';
  readonly group: 'languages' | 'formats';
  readonly item: Item;
}

/** What no schema describes, such as the properties of a bean. */
export interface Data {
  readonly kind: 'data';
  readonly node: Node;
}

export interface Endpoint {
  readonly kind: 'endpoint';
  readonly uri: ScalarNode;
  readonly parameters: readonly Entry[];
}

export function itemsWithin({ value }: Item): readonly Item[] {
  if (value.kind === 'choice') return [value.item];
  return value.kind === 'options' || value.kind === 'list' ? value.items : [];
}

export function itemNamed(owner: Item | undefined, name: string): Item | undefined {
  return owner && itemsWithin(owner).find((item) => item.name === name);
}

export function textOf(item: Item | undefined): string | undefined {
  return item?.value.kind === 'text' ? item.value.text : undefined;
}

export function textItem(name: string, text: string, at: Position): Item {
  return { name, at, value: { kind: 'text', text } };
}

/** The item with other options or list items. */
export function withItems(owner: Item, items: readonly Item[]): Item {
  const { value } = owner;
  return value.kind === 'options' || value.kind === 'list'
    ? { ...owner, value: { ...value, items } }
    : owner;
}

export function* allItems(items: readonly Item[]): Generator<Item> {
  for (const item of items) {
    yield item;
    yield* allItems(itemsWithin(item));
  }
}

/** What may stand at the top of a file, in a route configuration, or within one route. */
export const CLAUSES = [
  'onException',
  'onCompletion',
  'intercept',
  'interceptFrom',
  'interceptSendToEndpoint',
];
