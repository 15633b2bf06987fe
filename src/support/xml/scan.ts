import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { JavaException } from '../../core/java/exceptions.js';
import { declareEntities } from './entities.js';
import { XML_NAMESPACE } from './nodes.js';

export interface XmlLimits {
  readonly nesting: number;
  /** The setting that `nesting` comes from, if it is not the usual one. */
  readonly nestingKey?: string;
  /** Without it, no entity that the document declares can be used. */
  readonly entityExpansion?: number;
}

export class XmlSyntaxError extends JavaException {
  constructor(
    readonly reason: string,
    readonly lineNumber: number,
    readonly columnNumber: number,
    /** Its reason then quotes nothing of the document. */
    readonly isPastLimit = false,
  ) {
    super(
      'org.xml.sax.SAXParseException',
      `Malformed XML at line ${lineNumber}, column ${columnNumber}: ${reason}`,
    );
  }
}

export interface StartTag {
  readonly name: string;
  /** The names of its attributes, less the declarations of namespaces. */
  readonly names: string[] | undefined;
  readonly values: Readonly<Record<string, string>>;
  /** The prefixes that it declares; the default namespace is under ''. */
  readonly declarations: Map<string, string> | undefined;
}

/** Where the reading stands. */
export interface XmlCursor {
  /** The offset after the markup that was just read. */
  readonly position: number;
  /** How many elements are open, with the one that is being opened or closed. */
  readonly depth: number;
  /** Fails if the name's prefix is not bound. */
  uriOf(name: string, kind: 'element' | 'attribute'): string;
  fail(reason: string): never;
}

export interface XmlHandler {
  open(tag: StartTag, cursor: XmlCursor): void;
  close(name: string, cursor: XmlCursor): void;
  text?(text: string, isCdata: boolean): void;
  instruction?(target: string, body: string): void;
  doctype?(cursor: XmlCursor): void;
}

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

const NO_HANDLER: XmlHandler = { open: () => undefined, close: () => undefined };

/** Reads one document after another, since making a parser costs as much as reading a small message. */
class Scanner implements XmlCursor {
  // Namespaces are resolved here, in a fraction of the time that saxes takes for them.
  private readonly parser = new SaxesParser();
  private limits: XmlLimits = { nesting: 0 };
  private handler = NO_HANDLER;
  /** What each open element declares. */
  private readonly open: StartTag['declarations'][] = [];
  /** For each prefix, what the open elements bind it to. */
  private readonly bindings = new Map<string, string[]>();

  constructor() {
    const { parser } = this;
    parser.on('error', ({ message }) => this.fail(this.reworded(message)));
    parser.on('opentag', (tag) => this.enter(tag));
    parser.on('closetag', ({ name }) => this.leave(name));
    parser.on('text', (text) => this.depth > 0 && this.handler.text?.(text, false));
    parser.on('cdata', (text) => this.handler.text?.(text, true));
    parser.on('processinginstruction', ({ target, body }) =>
      this.handler.instruction?.(target, body),
    );
    parser.on('doctype', (doctype) => {
      this.handler.doctype?.(this);
      const { entityExpansion } = this.limits;
      if (entityExpansion !== undefined)
        declareEntities(doctype, parser.ENTITIES, entityExpansion, (reason) => this.fail(reason));
    });
  }

  get position(): number {
    return this.parser.position;
  }

  get depth(): number {
    return this.open.length;
  }

  scan(text: string, limits: XmlLimits, handler: XmlHandler): void {
    this.limits = limits;
    this.handler = handler;
    this.parser.write(text).close();
    this.handler = NO_HANDLER;
    if (this.bindings.size > 0) this.bindings.clear();
  }

  uriOf(name: string, kind: 'element' | 'attribute'): string {
    const colon = name.indexOf(':');
    if (colon < 0)
      return (kind === 'element' && this.bindings.size > 0 && this.bindings.get('')?.at(-1)) || '';
    const prefix = name.slice(0, colon);
    const uri = prefix === 'xml' ? XML_NAMESPACE : this.bindings.get(prefix)?.at(-1);
    return uri || this.fail(`The prefix of ${name} is not bound to a namespace`);
  }

  fail(reason: string, isPastLimit = false): never {
    throw new XmlSyntaxError(
      reason,
      this.parser.line,
      Math.max(this.parser.column, 1),
      isPastLimit,
    );
  }

  private reworded(message: string): string {
    const reason = message.replace(/^\d+:\d+: |\.$/g, '');
    return reason === 'undefined entity'
      ? `${reason}. No DTD is read, so write the character itself`
      : reason;
  }

  private enter({ name, attributes: values }: SaxesTagPlain): void {
    const { nesting, nestingKey = 'camelts.limits.xmlNesting' } = this.limits;
    if (this.depth >= nesting)
      this.fail(`Elements nest deeper than ${nesting} (${nestingKey})`, true);
    let declarations: Map<string, string> | undefined;
    let names: string[] | undefined;
    for (const key in values) {
      if (key === 'xmlns' || key.startsWith('xmlns:'))
        (declarations ??= new Map<string, string>()).set(key.slice(6), values[key] as string);
      else (names ??= []).push(key);
    }
    declarations?.forEach((uri, prefix) => {
      if (!this.bindings.get(prefix)?.push(uri)) this.bindings.set(prefix, [uri]);
    });
    this.open.push(declarations);
    this.handler.open({ name, names, values, declarations }, this);
  }

  private leave(name: string): void {
    this.handler.close(name, this);
    this.open.pop()?.forEach((_, prefix) => this.bindings.get(prefix)?.pop());
  }
}

let idle: Scanner | undefined;

/** Tells a handler what a document holds, less its comments. Nothing outside the text is ever loaded. */
export function scanXml(text: string, limits: XmlLimits, handler: XmlHandler): void {
  const scanner = idle ?? new Scanner();
  // One that fails is left halfway, and so is not used again.
  idle = undefined;
  scanner.scan(text, limits, handler);
  idle = scanner;
}

/** Blank lines above the declaration are a common slip. Blanking it keeps the places of faults right. */
export function withoutLateDeclaration(text: string): string {
  return text.replace(/^\s+<\?xml\s[^>]*>/, (start) => start.replace(/\S/g, ' '));
}
