import { checkedIndex, checkRange } from '../../../core/java/arguments.js';
import { printValue } from '../../../core/java/print.js';
import { append } from '../runtime/basics.js';
import type { Methods } from '../runtime/signatures.js';
import { type Character, GroovyObject, type StringBuilder } from '../runtime/values.js';

function splice(builder: StringBuilder, from: number, to: number, insert = ''): StringBuilder {
  const { text } = builder;
  checkRange(
    from,
    Math.min(to, text.length),
    text.length,
    'java.lang.StringIndexOutOfBoundsException',
  );
  builder.text = text.slice(0, from) + insert + text.slice(to);
  return builder;
}

export const builderMethods: Methods<StringBuilder> = {
  'append(any)': append,
  'write(text)': (builder, text: string) => void (builder.text += text),
  'setCharAt(int32 character)': (builder, at: number, char: Character) =>
    void splice(
      builder,
      checkedIndex(at, builder.text.length, 'java.lang.StringIndexOutOfBoundsException'),
      at + 1,
      char.text,
    ),
  'insert(narrow any)': (builder, at: number, value: unknown) =>
    splice(builder, at, at, printValue(value)),
  'replace(narrow narrow text)': splice,
  'delete(narrow narrow)': splice,
  'deleteCharAt(narrow)': (builder, at: number) => splice(builder, at, at + 1),
  'setLength(narrow)': (builder, length: number) =>
    void (builder.text = builder.text.slice(0, length).padEnd(length, '\0')),
  'reverse()': (builder) => ((builder.text = [...builder.text].reverse().join('')), builder),
};

class StringJoiner extends GroovyObject {
  readonly kind = 'joiner';
  readonly javaClassName = 'java.util.StringJoiner';
  readonly parts: string[] = [];

  constructor(
    private readonly separator: string,
    private readonly prefix = '',
    private readonly suffix = '',
  ) {
    super();
  }

  override toString(): string {
    return this.prefix + this.parts.join(this.separator) + this.suffix;
  }
}

export const joinerStatics: Methods<null> = {
  'new(text)': (_, separator: string) => new StringJoiner(separator),
  'new(text text text)': (_, ...marks: [string, string, string]) => new StringJoiner(...marks),
};

export const joinerMethods: Methods<StringJoiner> = {
  'add(text)': (joiner, part: string) => (joiner.parts.push(part), joiner),
  'add(null)': (joiner) => (joiner.parts.push('null'), joiner),
  'length()': (joiner) => joiner.toString().length,
};
