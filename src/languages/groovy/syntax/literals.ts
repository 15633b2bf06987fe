import { Decimal, fromBigInt, toDouble } from '../../../core/java/numbers.js';
import { asLong, BigInteger, JavaFloat } from '../runtime/number-types.js';
import type { Expr, Statement } from './ast.js';
import { refuse, Scanner } from './scanner.js';

const NUMBER =
  /(?:0[xX][\da-fA-F_]+|0[bB][01_]+|(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d+)(?:[eE][+-]?\d{1,4})?)[lLiIgGdDfF]?(?![\w$])/y;
const ESCAPES: Record<string, string> = {
  n: '\n',
  t: '\t',
  r: '\r',
  b: '\b',
  f: '\f',
  s: ' ',
  '\n': '',
  '\\': '\\',
  "'": "'",
  '"': '"',
  $: '$',
};
const TEMPLATE_NAME = /[\p{L}_][\p{L}\d_]*/uy;

function numberOf(written: string): unknown {
  const isHex = /^0x/i.test(written);
  const suffix = (isHex ? /[lig]$/i : /[ligdf]$/i).exec(written)?.[0].toLowerCase() ?? '';
  const digits = written.slice(0, written.length - suffix.length).replaceAll('_', '');
  if (suffix === 'd') return toDouble(Number(digits));
  if (suffix === 'f') return new JavaFloat(Number(digits));
  if (!isHex && /[.e]/i.test(digits)) return Decimal.parse(digits);
  const whole = BigInt(digits.replace(/^0(?=\d)/, '0o'));
  if (suffix === 'g' || BigInt.asIntN(64, whole) !== whole) return new BigInteger(whole);
  return suffix === 'l' ? asLong(whole) : fromBigInt(whole);
}

/** Numbers, and Groovy's six kinds of string. */
export abstract class LiteralParser extends Scanner {
  /** The statements up to and including a closing brace. */
  protected abstract blockRest(): Statement[];

  protected takeNumber(): Expr | undefined {
    const at = this.skip();
    const written = this.takeRaw(NUMBER);
    if (written === undefined) return undefined;
    try {
      return { kind: 'literal', at, value: numberOf(written) };
    } catch {
      return refuse('invalid-expression', `${written} is not a number.`, at, written.length);
    }
  }

  protected takeString(): Expr | undefined {
    const at = this.skip();
    const opener = this.takeRaw(/'''|"""|['"]|\$\/|\/(?!\*)/y);
    if (opener === undefined) return undefined;
    const closer = opener === '$/' ? '/$' : opener;
    const parts: Expr[] = [];
    let value = '';
    while (!this.text.startsWith(closer, this.at)) {
      const endsLine = /^['"]$/.test(opener) && /[\r\n]/.test(this.text.charAt(this.at));
      if (this.at >= this.text.length || endsLine)
        refuse('invalid-expression', `This string has no closing ${closer}.`, at);
      const escaped = this.takeEscape(opener);
      const embedded =
        escaped === undefined && !opener.startsWith("'") ? this.takeEmbedded(opener) : undefined;
      if (embedded) {
        parts.push({ kind: 'literal', at, value }, embedded);
        value = '';
      } else value += escaped ?? (this.takeRaw(/\r\n?/y) ? '\n' : this.text.charAt(this.at++));
    }
    this.at += closer.length;
    const last: Expr = { kind: 'literal', at, value };
    return parts.length === 0 ? last : { kind: 'template', at, parts: [...parts, last] };
  }

  private takeEscape(opener: string): string | undefined {
    const at = this.at;
    if (opener === '$/') return this.takeRaw(/\$[$/]/y)?.charAt(1);
    const unit = this.takeRaw(/\\u[\da-fA-F]{4}/y);
    if (unit) return String.fromCharCode(parseInt(unit.slice(2), 16));
    if (opener === '/') return this.takeRaw(/\\\//y)?.charAt(1);
    const code = this.takeRaw(/\\(?:[0-3]?[0-7]{1,2}|\r\n|[^])/y)
      ?.slice(1)
      .replace('\r\n', '\n');
    if (code === undefined) return undefined;
    if (/^[0-7]/.test(code)) return String.fromCharCode(parseInt(code, 8));
    return (
      ESCAPES[code] ??
      refuse(
        'invalid-expression',
        `\\${code} is not an escape. Write \\\\${code}, or use a /slashy/ string.`,
        at,
        2,
      )
    );
  }

  private takeEmbedded(opener: string): Expr | undefined {
    const at = this.at;
    if (this.text[at] !== '$') return undefined;
    if (this.takeRaw(/\$\{/y)) {
      if (this.take('->')) return { kind: 'closure', at, parameters: [], body: this.blockRest() };
      if (this.sees(/\w+\s*->/y))
        refuse('unsupported', 'A lazy ${...} takes no parameter. Write ${-> value}.', at, 2);
      const body = this.blockRest();
      if (body.length === 1 && body[0]?.kind === 'expression') return body[0].value;
      const object: Expr = { kind: 'closure', at, parameters: [], body };
      return { kind: 'call', at, object, name: 'call', args: [], navigation: 'plain' };
    }
    this.at++;
    const name = this.takeRaw(TEMPLATE_NAME);
    if (name === undefined) {
      if (opener.startsWith('"'))
        refuse('invalid-expression', 'Write \\$ for a dollar sign, or ${...} for a value.', at);
      this.at = at;
      return undefined;
    }
    let path: Expr = { kind: 'name', at: at + 1, name };
    while (this.takeRaw(/\.(?=[\p{L}_])/uy))
      path = {
        kind: 'member',
        at: this.at,
        object: path,
        name: this.takeRaw(TEMPLATE_NAME) ?? '',
        navigation: 'plain',
      };
    return path;
  }
}
