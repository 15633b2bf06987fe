/* What a plain word means in YAML 1.1, as SnakeYAML reads it. */
import { fromBigInt, toDouble } from '../../core/java/numbers.js';

const NULL = /^(~|null|Null|NULL|)$/;
const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const INTEGER =
  /^[-+]?(0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0_*[0-7][0-7_]*|0|[1-9][\d_]*(:[0-5]?\d)*)$/;
const FLOAT =
  /^([-+]?(\d[\d_]*(\.[\d_]*([eE][-+]?\d+)?|[eE][-+]?\d+|(:[0-5]?\d)+\.[\d_]*)|\.\d[\d_]*([eE][-+]?\d+)?|\.(inf|Inf|INF))|\.(nan|NaN|NAN))$/;
const TIMESTAMP =
  /^(\d{4})-(?=\d\d-\d\d$|\d\d?-\d\d?[Tt \t])(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(\.\d*)?(?:[ \t]*(?:Z|([-+])(\d\d?)(?::(\d\d))?))?)?$/;
const LONGEST_NUMBER = 1024;

function integer(text: string): unknown {
  const digits = text.replace(/[-+_]/g, '').replace(/^0(?=\d)/, '0o');
  const size = digits.split(':').reduce((sum, part) => sum * 60n + BigInt(part), 0n);
  return fromBigInt(text.startsWith('-') ? -size : size);
}

function float(text: string): unknown {
  const digits = text.replace(/^[-+]|_/g, '').replace(/\.inf/i, 'Infinity');
  const size = digits.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  return toDouble(text.startsWith('-') ? -size : size);
}

function timestamp(match: RegExpExecArray): Date | undefined {
  const part = (index: number): number => Number(`0${match[index] ?? ''}`);
  const day = new Date(0);
  day.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (day.getUTCMonth() !== part(2) - 1) return undefined;
  const offset = (part(9) * 60 + part(10)) * (match[8] === '-' ? -1 : 1);
  return new Date(
    day.getTime() + Math.round(((part(4) * 60 + part(5) - offset) * 60 + part(6) + part(7)) * 1000),
  );
}

/** The value of a scalar that stands without quotes: the same text, if it spells nothing else. */
export function plainValue(text: string): unknown {
  if (text.length > LONGEST_NUMBER) return text;
  if (NULL.test(text)) return null;
  if (TRUE.test(text)) return true;
  if (FALSE.test(text)) return false;
  if (INTEGER.test(text)) return integer(text);
  if (FLOAT.test(text)) return float(text);
  const date = TIMESTAMP.exec(text);
  return (date && timestamp(date)) ?? text;
}
