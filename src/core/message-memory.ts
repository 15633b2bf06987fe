import type { Exchange } from './exchange.js';

/** Keeps account of what large messages take in memory while they are under way. */
export interface MessageMemory {
  /** Reserves this much until the exchange ends, or throws if there is no room. */
  claim(exchange: Exchange, bytes: number): void;
  /** Tells of memory that is counted elsewhere, so that garbage is collected in time. */
  notice(bytes: number): void;
}

/** Bytes of memory for a text and what is parsed from it. */
export type Estimate = (text: string) => number;

// Smaller messages are not worth a count, and middling ones not a close estimate.
const SMALL = 16 * 1024;
const MIDDLING = 128 * 1024;
const USUAL_GROWTH = 6;

/** Call it before a body of this size is read whole, with the copies that this will make. */
export function claimBytes(exchange: Exchange | undefined, size: number, copies: number): void {
  if (size > SMALL) exchange?.route?.memory?.claim(exchange, size * copies);
}

/** Call it before a text is parsed. */
export function claimTree(exchange: Exchange | undefined, text: string, estimate: Estimate): void {
  const { length } = text;
  if (length <= SMALL) return;
  exchange?.route?.memory?.claim(
    exchange,
    length > MIDDLING ? estimate(text) : length * USUAL_GROWTH,
  );
}

// What V8 spends on the value that each of these characters starts or ends.
const JSON_MARKS = { '{': 64, '[': 64, ',': 12, ':': 4, '"': 8 };
const XML_MARKS = { '<': 40, '=': 40 };
const TABLE_MARKS = { '\n': 200, ',': 32, ';': 32, '\t': 32, '|': 32 };

/** The text itself, and a cost for each time that a mark stands in it. */
export const byMarks =
  (marks: Readonly<Record<string, number>>): Estimate =>
  (text) => {
    let bytes = 2 * text.length;
    for (const [mark, cost] of Object.entries(marks))
      for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) bytes += cost;
    return bytes;
  };

/** JSON, XML or delimited text, read into maps and lists. */
export const asValues: Estimate = (text) => {
  const first = /\S/.exec(text)?.[0];
  const marks =
    first === '<' ? XML_MARKS : first === '{' || first === '[' ? JSON_MARKS : TABLE_MARKS;
  return byMarks(marks)(text);
};

const ELEMENT = 230;
const TEXT_NODE = 145;
const ATTRIBUTE = 190;

/** XML, read into a document with a node for each element, attribute and text. */
export const asXmlNodes: Estimate = (text) => {
  let bytes = 2 * text.length;
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
    if (text[at + 1] !== '/') bytes += ELEMENT;
    if (text[at - 1] !== '>') bytes += TEXT_NODE;
  }
  for (let at = text.indexOf('='); at >= 0; at = text.indexOf('=', at + 1)) bytes += ATTRIBUTE;
  return bytes;
};
