import type { Reference } from '../../support/params/references.js';
import { parameterJson, parameterText } from '../../support/params/values.js';
import { NULL, OMIT } from './outputs.js';
import {
  joined,
  type Piece,
  type Render,
  rendered,
  type RenderOrOmit,
  separated,
  type Template,
} from './template.js';

const SPACE = /[ \t\r\n]*/y;
const STRING = /"(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\dA-Fa-f]{4})*"/uy;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const DEEPEST_NESTING = 200;

const stringContent = (text: string): string => parameterJson(text).slice(1, -1);

/** A template must be JSON whatever its values are, so it is parsed as JSON. Its layout stays. */
export function compileJsonTemplate(template: Template): Render {
  return new JsonTemplateParser(template).document();
}

class JsonTemplateParser {
  private at = 0;
  private depth = 0;

  constructor(private readonly template: Template) {}

  document(): Render {
    const before = this.space();
    const value = this.value();
    const after = this.space();
    if (this.at < this.template.text.length) this.fail('the end');
    return (exchange) => before + (value(exchange) ?? '') + after;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.template.outline)?.[0];
    this.at += taken?.length ?? 0;
    return taken;
  }

  private space(): string {
    return this.take(SPACE) ?? '';
  }

  private skip(mark: string): boolean {
    return this.template.outline[this.at] === mark && ++this.at > 0;
  }

  private fail(expected: string): never {
    const advice = this.at === 0 ? ' For plain text, set contentType: text/plain.' : '';
    const offset = Math.min(this.at, this.template.text.length - 1);
    throw this.template.fault(`The template is not JSON: expected ${expected}.${advice}`, offset);
  }

  private value(): RenderOrOmit {
    const start = this.at;
    if (this.skip('{')) return this.members('{', '}', () => this.key());
    if (this.skip('[')) return this.members('[', ']', () => '');
    const placed = this.template.references.get(start);
    if (placed) {
      this.at += placed.length;
      return this.whole(placed.reference, parameterJson);
    }
    const literal = this.take(LITERAL);
    if (literal !== undefined) return () => literal;
    const text = this.string('a value');
    const only = this.template.onlyReference(start + 1, this.at - 1);
    return only ? this.whole(only, (value) => parameterJson(parameterText(value))) : rendered(text);
  }

  private whole(reference: Reference, write: (value: unknown) => string): RenderOrOmit {
    const read = this.template.outputs.field(reference);
    return (exchange) => {
      const value = read(exchange);
      return value === OMIT ? undefined : value === NULL ? 'null' : write(value);
    };
  }

  private string(expected: string): Piece {
    const start = this.at;
    if (this.take(STRING) === undefined) this.fail(expected);
    return this.template.stretch(start, this.at, stringContent);
  }

  private key(): Piece {
    const pieces = [this.string('a key in double quotes'), this.space()];
    if (!this.skip(':')) this.fail('a colon');
    return joined([...pieces, ':', this.space()]);
  }

  private members(open: string, close: string, key: () => Piece): Render {
    if (++this.depth > DEEPEST_NESTING) this.fail('less nesting');
    const members: RenderOrOmit[] = [];
    let space = this.space();
    while (!this.skip(close)) {
      if (members.length > 0 && !this.skip(',')) this.fail(`a comma or ${close}`);
      const lead = rendered(joined([space, this.space(), key()]));
      const value = this.value();
      members.push((exchange) => {
        const text = value(exchange);
        return text === undefined ? undefined : lead(exchange) + text;
      });
      space = this.space();
    }
    this.depth--;
    const content = separated(members, ',');
    const end = space + close;
    return (exchange) => open + content(exchange) + end;
  }
}
