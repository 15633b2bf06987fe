import type { SourceFile } from '../../core/source.js';
import { asFailure, type Files } from '../../support/documents/files.js';
import * as directives from './directives.js';
import type { Macro, Render } from './directives.js';
import { ExpressionParser, type Reference } from './expressions.js';
import { printed } from './members.js';
import { Scanner } from './scanner.js';
import type { Evaluate } from './values.js';

/** What a template shares with those that it parses. */
export interface Library {
  readonly macros: Map<string, Macro>;
  readonly templates: Map<string, Render>;
  readonly nesting: number;
  readonly files: Files;
  /** For names that are only known while rendering. */
  readonly laterFiles: Files;
}

interface Body {
  readonly render: Render;
  /** The directive that ended it; none at the end of the text. */
  readonly end: string | undefined;
}

const DIRECTIVE = /#(?:\{(\w+)\}|(@?[A-Za-z_]\w*))/y;
const TAKES_ARGUMENTS = /^(if|elseif|set|foreach|macro|define|parse|include|evaluate)$/;
const STANDS_ALONE = /^(else|end|break|stop)$/;
const LINE_END = /[ \t]*(\r\n?|\n)/y;

export function compileTemplate(file: SourceFile, library: Library): Render {
  const key = `${file.name}\n${file.text}`;
  if (!library.templates.has(key)) {
    // It may parse itself, and so is listed before it compiles.
    library.templates.set(key, directives.fixed(''));
    try {
      library.templates.set(
        key,
        new TemplateParser(new Scanner(file, library.nesting), library).whole(),
      );
    } catch (error) {
      library.templates.delete(key);
      throw error;
    }
  }
  return directives.guarded((names, output) => library.templates.get(key)?.(names, output));
}

/** Reads the Velocity Template Language. As in Velocity 2, a line that holds only a directive leaves nothing. */
class TemplateParser {
  private readonly values: ExpressionParser;

  constructor(
    private readonly scanner: Scanner,
    private readonly library: Library,
  ) {
    this.values = new ExpressionParser(scanner, (content) =>
      directives.toTextOf(new TemplateParser(content, library).whole()),
    );
  }

  whole(): Render {
    const { render, end } = this.body();
    if (end !== undefined) this.scanner.fail(`This #${end} closes nothing`, this.scanner.at - 1);
    return render;
  }

  private body(): Body {
    const { scanner } = this;
    const parts: Render[] = [];
    let text = '';
    const add = (...next: Render[]): void => {
      parts.push(...(text === '' ? [] : [directives.fixed(text)]), ...next);
      text = '';
    };
    while (scanner.at < scanner.text.length) {
      text += scanner.take(/[^$#\\]*/y) ?? '';
      const backslashes = scanner.take(/\\*/y) ?? '';
      const start = scanner.at;
      const reference = this.values.reference();
      const name = reference ? undefined : this.directiveName(backslashes !== '');
      if (reference) add(directives.print(reference, backslashes.length));
      else if (name === undefined) text += backslashes + this.otherText();
      else {
        text += backslashes.slice(0, backslashes.length >> 1);
        if (backslashes.length % 2 === 1) {
          text += scanner.text.slice(start, scanner.at);
          continue;
        }
        const indent = this.indentBefore(start);
        if (indent) text = text.slice(0, -indent.length);
        if (/^(end|else|elseif)$/.test(name)) {
          add();
          return { render: directives.sequence(parts), end: name };
        }
        add(scanner.nested(() => this.directive(name, start, indent)));
      }
    }
    add();
    return { render: directives.sequence(parts), end: undefined };
  }

  private otherText(): string {
    const { scanner } = this;
    if (scanner.take(/##.*(\r\n?|\n)?|#\*[^]*?(\*#|$)/y)) return '';
    return scanner.match(/#\[\[([^]*?)\]\]#/y)?.[1] ?? scanner.take(/[$#]/y) ?? '';
  }

  /** Takes `#name` if it is a directive or may be a macro, and not text such as `#fff`. */
  private directiveName(isEscaped: boolean): string | undefined {
    const { scanner, library } = this;
    const start = scanner.at;
    const [, braced, name = braced] = scanner.match(DIRECTIVE) ?? [];
    if (name === undefined) return undefined;
    if (STANDS_ALONE.test(name) || TAKES_ARGUMENTS.test(name) || library.macros.has(name))
      return name;
    const { at } = scanner;
    const isCall = !isEscaped && scanner.take(/[ \t]*\((?=\s*([-\d$'"[{)]|true|false))/y);
    scanner.at = isCall ? at : start;
    return isCall ? name : undefined;
  }

  /** Undefined unless only white space stands before it on its line. */
  private indentBefore(offset: number): string | undefined {
    const { text } = this.scanner;
    let start = offset;
    while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
    return /[^\r\n]/.test(text.charAt(start - 1)) ? undefined : text.slice(start, offset);
  }

  private directive(name: string, start: number, indent: string | undefined): Render {
    const { scanner } = this;
    const startsLine = indent !== undefined;
    if (TAKES_ARGUMENTS.test(name)) scanner.expect(/\(/y, `( after #${name}`);
    const block = (...ends: string[]): Body => this.block(name, start, startsLine, ends);
    const line = (render: Render): Render => {
      if (startsLine) scanner.take(LINE_END);
      return render;
    };
    switch (name) {
      case 'if':
        return this.conditional(block);
      case 'foreach': {
        const variable = this.variable().name;
        scanner.expect(/in\b/y, 'in');
        const over = this.lastArgument();
        const { render, end } = block('else');
        return directives.loop(variable, over, render, end === 'else' ? block().render : undefined);
      }
      case 'set': {
        const target = this.variable();
        if (target.members.at(-1)?.key === undefined && target.members.length > 0)
          scanner.fail('A method call cannot be assigned to');
        scanner.expect(/=/y, '=');
        return line(directives.assign(target, this.lastArgument()));
      }
      case 'macro':
        return this.macro(block);
      case 'define': {
        const target = this.variable();
        scanner.expect(/\)/y, ')');
        const { render } = block();
        return directives.assign(target, (names) => new directives.Block(render, names));
      }
      case 'parse':
      case 'include':
        return line(directives.sequence(this.args(() => this.otherFile(name))));
      case 'break':
      case 'stop':
        if (name === 'break' && scanner.take(/[ \t]*\((?!\s*(\$foreach\s*)?\))/y))
          scanner.fail('#break can only leave the nearest loop', start, 'unsupported');
        scanner.take(/[ \t]*\([^)]*\)/y);
        return line((_, output) => void (output.halt = name));
      case 'evaluate':
        return scanner.fail('#evaluate would run data as a template', start, 'unsupported');
    }
    const args = scanner.take(/[ \t]*\(/y) ? this.args(() => this.values.primary().evaluate) : [];
    const content = name.startsWith('@') ? block().render : undefined;
    if (startsLine && !content) scanner.take(LINE_END);
    const written = (indent ?? '') + scanner.text.slice(start, scanner.at);
    const called = name.replace('@', '');
    return directives.callMacro(() => this.library.macros.get(called), args, content, written);
  }

  private block(name: string, start: number, startsLine: boolean, ends: string[]): Body {
    const { scanner } = this;
    scanner.take(LINE_END);
    const body = this.body();
    if (body.end === undefined) scanner.fail(`This #${name} has no #end`, start);
    if (body.end !== 'end' && !ends.includes(body.end ?? ''))
      scanner.fail(`#${body.end} cannot stand here`, scanner.at - 1);
    if (body.end === 'end' && startsLine) scanner.take(LINE_END);
    return body;
  }

  private conditional(block: (...ends: string[]) => Body): Render {
    const branches: [Evaluate, Render][] = [];
    for (;;) {
      const test = this.lastArgument();
      const { render, end } = block('else', 'elseif');
      branches.push([test, render]);
      if (end === 'else') branches.push([() => true, block().render]);
      if (end !== 'elseif') return directives.choose(branches);
      this.scanner.expect(/\(/y, '( after #elseif');
    }
  }

  private macro(block: () => Body): Render {
    const { scanner, library } = this;
    const name = scanner.expect(/[A-Za-z_]\w*/y, 'the name of the macro');
    const parameters = this.args(() => ({
      name: this.variable().name,
      fallback: scanner.token(/=/y) ? this.values.primary().evaluate : undefined,
    }));
    const body = directives.guarded(block().render);
    if (!library.macros.has(name)) library.macros.set(name, { parameters, body });
    return directives.fixed('');
  }

  private otherFile(directive: string): Render {
    const { scanner, library } = this;
    const open = (location: string, files: Files): Render => {
      const file = files.read(location, scanner.file);
      if (directive === 'include') return directives.fixed(file.text);
      return compileTemplate(file, { ...library, files });
    };
    const { evaluate, text } = this.values.primary();
    if (/^(['"])[^$#]*\1$/.test(text)) return open(text.slice(1, -1), library.files);
    return (names, output) => {
      try {
        open(printed(evaluate(names)), library.laterFiles)(names, output);
      } catch (error) {
        throw asFailure(error, 'org.apache.velocity.exception.ParseErrorException');
      }
    };
  }

  /** Arguments are parted by commas or by spaces. */
  private args<T>(read: () => T): T[] {
    const args: T[] = [];
    while (!this.scanner.token(/\)/y)) {
      this.scanner.token(/,/y);
      args.push(read());
    }
    return args;
  }

  private lastArgument(): Evaluate {
    const { evaluate } = this.values.expression();
    this.scanner.expect(/\)/y, 'an operator or )');
    return evaluate;
  }

  private variable(): Reference {
    this.scanner.take(/\s*/y);
    return this.values.reference() ?? this.scanner.fail('Expected a variable, such as $name');
  }
}
