import { dirname, relative, resolve } from 'node:path';
import { isNode, parseDocument } from 'yaml';
import type { Context } from '../../../core/context.js';
import { LoadError, type Where } from '../../../core/problems.js';
import { type Position, SourceFile } from '../../../core/source.js';
import { percentDecode } from '../../../core/uri.js';

type Key = string | number;

/** A value in a contract, which knows where it stands. */
export class Located {
  constructor(
    readonly value: unknown,
    private readonly file: ContractFile,
    private readonly path: readonly Key[] = [],
  ) {}

  /** The same for every way that leads to this value. */
  get id(): string {
    return JSON.stringify([this.file.source.path, ...this.path]);
  }

  get text(): string | undefined {
    return typeof this.value === 'string' ? this.value : undefined;
  }

  get(key: Key): Located {
    const { value } = this;
    const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
    return new Located(has ? Reflect.get(value, key) : undefined, this.file, [...this.path, key]);
  }

  entries(): [string, Located][] {
    if (this.value === undefined || this.value === null) return [];
    if (typeof this.value !== 'object' || Array.isArray(this.value))
      throw this.fault(`"${this.path.at(-1)}" must be a map.`);
    return Object.keys(this.value).map((key) => [key, this.get(key)]);
  }

  items(): Located[] {
    if (this.value === undefined || this.value === null) return [];
    if (!Array.isArray(this.value)) throw this.fault(`"${this.path.at(-1)}" must be a list.`);
    return this.value.map((_, index) => this.get(index));
  }

  /** What its `$ref` names, or itself. */
  target(): Located {
    const reference = this.get('$ref');
    if (reference.text === undefined) return this;
    const [location = '', pointer = ''] = reference.text.split('#');
    const root = location === '' ? this.file.root : this.file.neighbour(location, reference);
    const keys = percentDecode(pointer).split('/').slice(1);
    const found = keys.reduce(
      (parent, key) => parent.get(key.replaceAll('~1', '/').replaceAll('~0', '~')),
      root,
    );
    if (found.value === undefined || /^[^/]/.test(pointer))
      throw reference.fault(`Nothing stands at "${reference.text}".`);
    return found;
  }

  /** Follows `$ref`s to their end. */
  resolved(seen: readonly string[] = []): Located {
    if (seen.includes(this.id)) throw this.fault('This $ref leads back to itself.');
    const target = this.target();
    return target === this ? this : target.resolved([...seen, this.id]);
  }

  get at(): Position {
    return this.file.locate(this.path);
  }

  fault(message: string): LoadError {
    return new LoadError('invalid-resource', message, { at: this.at });
  }
}

/** One JSON or YAML file of a contract. */
export class ContractFile {
  readonly root: Located;
  private parsed: ReturnType<typeof parseDocument> | undefined;

  constructor(
    readonly source: SourceFile,
    private readonly open?: (location: string, where: Where) => ContractFile,
  ) {
    this.root = new Located(this.read(), this);
  }

  /** Reads a contract's main file, and the files beside it as `$ref`s ask for them. */
  static load(context: Context, location: string, where: Where): ContractFile {
    const files = new Map<string, ContractFile>();
    const open = (name: string, place: Where): ContractFile => {
      const { path, text } = files.get(name)?.source ?? context.resource(name, place);
      const shown = relative(context.application.folder, path ?? name);
      const file =
        files.get(path ?? name) ?? new ContractFile(new SourceFile(shown, text, path), open);
      files.set(path ?? name, file);
      return file;
    };
    return open(location, where);
  }

  neighbour(location: string, reference: Located): Located {
    const { path } = this.source;
    if (path === undefined || !this.open || /^[a-z]+:\/\//i.test(location))
      throw new LoadError('unsupported', 'A $ref cannot lead to a URL.', { at: reference.at });
    return this.open(resolve(dirname(path), percentDecode(location)), {
      get at() {
        return reference.at;
      },
    }).root;
  }

  /** The place of a value, or of the nearest one around it. */
  locate(path: readonly Key[]): Position {
    for (let length = path.length; length > 0; length--) {
      const node: unknown = this.document().getIn(path.slice(0, length), true);
      const [offset, end = 0] = (isNode(node) && node.range) || [];
      if (offset !== undefined) return { file: this.source, offset, length: end - offset };
    }
    return { file: this.source, offset: 0, length: 0 };
  }

  private document(): ReturnType<typeof parseDocument> {
    return (this.parsed ??= parseDocument(this.source.text, {
      prettyErrors: false,
      stringKeys: true,
      merge: true,
    }));
  }

  // JSON is read natively for speed; the YAML parser is needed only to place a fault.
  private read(): unknown {
    try {
      return JSON.parse(this.source.text);
    } catch {
      const [error] = this.document().errors;
      const at = { file: this.source, offset: error?.pos[0] ?? 0, length: 1 };
      if (!error) return this.document().toJS();
      throw new LoadError('invalid-resource', `The contract does not parse: ${error.message}`, {
        at,
      });
    }
  }
}
