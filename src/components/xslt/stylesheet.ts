import type { Context } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isNumber } from '../../core/java/numbers.js';
import type { SourceFile } from '../../core/source.js';
import { type Files, filesAtRun } from '../../support/documents/files.js';
import { namedValue } from '../../support/xml/exchange-names.js';
import { hasDoctype, XmlInput } from '../../support/xml/input.js';
import { XmlNode } from '../../support/xml/nodes.js';
import { compileStylesheet, locationOf } from './compile.js';
import { type Layout, SAXON_LAYOUT, xalanLayout } from './layout.js';
import type { Compiled, Saxon, SaxonError, SaxonNode } from './saxon-types.js';
import { runCompiled, within } from './saxon.js';

export interface Dialect {
  /** A stylesheet of version 1.0 prints numbers and indents as the JDK's processor does. */
  readonly likeXalan: boolean;
  readonly readsJson?: boolean;
}

export class Stylesheet {
  /** The character set that `xsl:output` names. */
  readonly encoding: string;
  private readonly compiled: Compiled;
  private readonly parameters: readonly string[];
  private readonly input: XmlInput;
  private readonly plainNumbers: boolean;
  private readonly layout: Layout;

  constructor(
    private readonly saxon: Saxon,
    private readonly file: SourceFile,
    files: Files,
    private readonly context: Context,
    private readonly dialect: Dialect,
  ) {
    this.compiled = compileStylesheet(saxon, file, files, context);
    this.input = XmlInput.of(context);
    const parts = this.compiled.C ?? [];
    const output = parts
      .filter(({ N, name }) => N === 'output' && !name)
      .flatMap(({ C }) => C ?? []);
    const property = (wanted: string): string | undefined =>
      output.find(({ name }) => name?.replace(/^Q\{.*\}/, '') === wanted)?.value;
    this.encoding = property('encoding') ?? 'UTF-8';
    this.plainNumbers = dialect.likeXalan && property('stylesheet-version') === '10';
    this.layout = this.plainNumbers ? xalanLayout(property) : SAXON_LAYOUT;
    this.parameters = parts.flatMap(({ C }) =>
      C?.[0]?.N === 'globalParam' && C[0].name?.startsWith('Q{}') ? [C[0].name.slice(3)] : [],
    );
  }

  /** Saxon leaves the call of an extension that it lacks to fail when a message reaches it. */
  warnOfUnknownFunctions(): void {
    const { file, context } = this;
    if (file.text.includes('function-available')) return;
    const literals = (node: Compiled): string[] => [
      node.val ?? '',
      ...(node.C ?? []).flatMap(literals),
    ];
    for (const literal of new Set(literals(this.compiled))) {
      const [, uri, name] = /^Unknown function Q\{(.*)\}(.+)#/.exec(literal) ?? [];
      if (name === undefined) continue;
      const offset = file.text.indexOf(`:${name}(`);
      const message = `The function ${name} of ${uri} is not available, and a message that reaches it fails. XSLT 3.0 has its own form of most extensions.`;
      context.warn(
        'unsupported',
        message,
        offset < 0 ? {} : { at: { file, offset: offset + 1, length: name.length } },
      );
    }
  }

  /** Its parameters are the headers, properties and variables of their names. */
  transform(text: string, exchange: Exchange): string {
    const { saxon, context, file, input } = this;
    const source = this.dialect.readsJson ? text : input.checked(text);
    const read = (url: string): string => {
      const found = filesAtRun(context, file).read(locationOf(url)).text;
      return hasDoctype(found) ? input.checked(found) : found;
    };
    const print = (message: string): void => context.log.write('debug', message, { exchange });
    let said = '';
    const deliverMessage = ({ textContent }: SaxonNode): void => {
      said = textContent;
      context.log.write('info', textContent, { exchange, name: 'xsl:message' });
    };
    try {
      return within({ read, print, plainNumbers: this.plainNumbers }, () => {
        const options = {
          outputProperties: this.layout.properties(),
          destination: 'serialized',
          stylesheetParams: this.valuesOf(exchange),
          deliverMessage,
        };
        const result = runCompiled(saxon, this.compiled, this.sourceNode(source), options);
        return this.layout.finish(toText(result) ?? '');
      });
    } catch (error) {
      const { message, code, xsltModule, xsltLineNr } = error as SaxonError;
      const reason = code?.endsWith('XTMM9000') ? `Stopped by xsl:message: ${said}` : message;
      const place = xsltLineNr ? `${xsltModule ?? file.name}:${xsltLineNr}` : file.name;
      throw new JavaException('javax.xml.transform.TransformerException', `${place}: ${reason}`);
    }
  }

  private sourceNode(text: string): SaxonNode {
    if (!this.dialect.readsJson) return this.saxon.getPlatform().parseXmlFromString(text);
    return this.saxon.XPath.evaluate('json-to-xml($text)', null, { params: { text } }) as SaxonNode;
  }

  private valuesOf(exchange: Exchange): Record<string, unknown> {
    const values = new Map<string, unknown>();
    for (const name of this.parameters) {
      const value = namedValue(exchange, name);
      if (value === null) continue;
      if (value instanceof XmlNode && value.children.length > 0)
        values.set(name, this.saxon.getPlatform().parseXmlFromString(value.toString()));
      else if (isNumber(value)) values.set(name, Number(value));
      else values.set(name, typeof value === 'boolean' ? value : toText(value, exchange));
    }
    return Object.fromEntries(values);
  }
}
