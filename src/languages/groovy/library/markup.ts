import { isMap, type JavaMap } from '../../../core/java/maps.js';
import { printValue } from '../../../core/java/print.js';
import { print } from '../runtime/basics.js';
import { entriesOf } from '../runtime/maps.js';
import type { Methods } from '../runtime/signatures.js';
import {
  Closure,
  GroovyObject,
  Instance,
  missingMethod,
  type StringBuilder,
} from '../runtime/values.js';
import { escapeXml } from './xml-writing.js';

const FLAGS = [
  'DoubleQuotes',
  'OmitNullAttributes',
  'OmitEmptyAttributes',
  'ExpandEmptyElements',
] as const;

export class MarkupBuilder extends GroovyObject {
  readonly kind = 'markup';
  readonly javaClassName = 'groovy.xml.MarkupBuilder';
  readonly flags = new Set<(typeof FLAGS)[number]>();
  /** What it wrote last: nothing, a start tag that still lacks its `>`, text, or an end tag. */
  private last: 'nothing' | 'start' | 'text' | 'end' = 'nothing';
  private depth = 0;

  constructor(private readonly output: StringBuilder) {
    super();
  }

  /** `name(attributes, text) { children }`, of which each part is optional. */
  element(name: string, args: readonly unknown[]): string {
    const children = args.at(-1) instanceof Closure ? (args.at(-1) as Closure) : undefined;
    const given = children ? args.slice(0, -1) : args;
    const attributes = given.find(isMap);
    const texts = given.filter((arg) => arg !== attributes);
    if (texts.length > 1) throw missingMethod(name, this, args);
    const [text = null] = texts;
    if (this.last === 'start') this.write('>');
    if (this.last !== 'nothing') this.newLine();
    this.write(`<${name}${attributes ? this.attributes(attributes) : ''}`);
    this.last = 'start';
    this.depth++;
    if (text !== null) this.content(escapeXml(printValue(text), /[<>&]/g));
    children?.invoke([]);
    this.depth--;
    this.close(name);
    return name;
  }

  content(markup: string): void {
    if (this.last === 'nothing') return this.write(markup);
    if (this.last === 'start') {
      this.write('>');
      this.last = 'text';
    }
    this.write(markup);
  }

  instruction(name: string, attributes: JavaMap): void {
    this.content(`<?${name}${this.attributes(attributes)}?>\n`);
  }

  private close(name: string): void {
    if (this.last === 'end') this.newLine();
    if (this.last !== 'start') this.write(`</${name}>`);
    else this.write(this.flags.has('ExpandEmptyElements') ? `></${name}>` : ' />');
    this.last = 'end';
  }

  private attributes(map: JavaMap): string {
    const [quote, marks] = this.flags.has('DoubleQuotes')
      ? ['"', /[<>&"\t\n\r]/g]
      : ["'", /[<>&'\t\n\r]/g];
    const written = entriesOf(map).map(({ key, value }) => {
      const text = value === null ? '' : printValue(value);
      if (
        text === '' &&
        this.flags.has(value === null ? 'OmitNullAttributes' : 'OmitEmptyAttributes')
      )
        return '';
      return ` ${print(key)}=${quote}${escapeXml(text, marks).replaceAll('&#9;', '&#09;')}${quote}`;
    });
    return written.join('');
  }

  private newLine(): void {
    this.write(`\n${'  '.repeat(this.depth)}`);
  }

  private write(text: string): void {
    this.output.text += text;
  }
}

export const markupStatics: Methods<null> = {
  'new(builder)': (_, output: StringBuilder) => new MarkupBuilder(output),
};

export const markupMethods: Methods<MarkupBuilder> = {
  ...Object.fromEntries(
    FLAGS.map((flag) => [
      `set${flag}(boolean)`,
      ({ flags }: MarkupBuilder, isOn: boolean) =>
        void (isOn ? flags.add(flag) : flags.delete(flag)),
    ]),
  ),
  'getMkp()': (builder) => new Instance('mkp', 'groovy.xml.MarkupBuilderHelper', builder),
};

export const mkpMethods: Methods<Instance<MarkupBuilder>> = {
  'yield(any)': ({ state }, text: unknown) => state.content(escapeXml(printValue(text), /[<>&]/g)),
  'yieldUnescaped(any)': ({ state }, text: unknown) => state.content(printValue(text)),
  'comment(text)': ({ state }, text: string) => state.content(`<!-- ${text} -->`),
  'xmlDeclaration(map)': ({ state }, attributes: JavaMap) => state.instruction('xml', attributes),
};
