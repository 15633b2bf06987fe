import fs from 'node:fs';
import path from 'node:path';
import { decodeSavedText } from '../../core/charsets.js';
import type { Outline } from '../../core/outline.js';
import { LoadError } from '../../core/problems.js';
import { SourceFile } from '../../core/source.js';
import { outlineOf } from './members.js';
import { type Binding, type ModuleSource, placeIn, readModuleSource } from './module-source.js';

export interface ModuleExport {
  /** Absolute. */
  readonly path: string;
  readonly name: string;
  readonly outline: Outline;
}

const EXTENSIONS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs'];
const LONGEST_CHAIN = 50;

const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();
const stemOf = (file: string): string => path.basename(file, path.extname(file));

/** The user's modules as one load sees them. Nothing here runs them. */
export class Modules {
  private readonly files = new Map<string, SourceFile>();
  private readonly sources = new Map<string, ModuleSource>();

  constructor(
    /** The modules that the run was given, as absolute paths. */
    private readonly given: readonly string[],
    private readonly folder: string,
    /** Takes the files whose change must reload the routes. */
    private readonly watched: Set<string>,
  ) {}

  /**
   * The export that stands for a class: `OrderService` for `com.acme.OrderService`. It is looked for
   * in the given modules, and in a file of its name within `folders` or its package's folder there.
   */
  find(className: string, folders: readonly string[]): ModuleExport | undefined {
    if (!/^[\p{L}_$][\p{L}\d_$.]*$/u.test(className)) return undefined;
    const name = className.split(/[.$](?=.)/).at(-1) ?? '';
    const packagePath = className.replace(/\$.*/, '').replaceAll('.', path.sep);
    const named = folders
      .flatMap((folder) =>
        [packagePath, path.basename(packagePath)].map((stem) => path.join(folder, stem)),
      )
      .flatMap((stem) => EXTENSIONS.map((extension) => stem + extension));
    const candidates = [...new Set([...this.given, ...named])].filter(
      (file) => isFile(file) && (stemOf(file) === name || this.mentions(file, name)),
    );
    const found = candidates.flatMap((file) => this.exportOf(file, name) ?? []);
    const [best, rival] =
      [
        found.filter((one) => one.path.includes(`${path.sep}${packagePath}.`)),
        found.filter((one) => stemOf(one.path) === name),
        found.filter((one) => one.outline.at.file.path === one.path),
        found,
      ].find((list) => list.length > 0) ?? [];
    if (best && rival && stemOf(best.path) !== stemOf(rival.path)) {
      const both = [best, rival].map((one) => this.file(one.path).name).join(' and ');
      throw new LoadError('duplicate', `Both ${both} export ${name}.`);
    }
    return best;
  }

  /** A module of this name, which may lack the export. */
  fileNamed(name: string, folders: readonly string[]): SourceFile | undefined {
    const beside = folders.flatMap((folder) =>
      EXTENSIONS.map((one) => path.join(folder, name + one)),
    );
    const found = [...this.given, ...beside].find((file) => stemOf(file) === name && isFile(file));
    return found === undefined ? undefined : this.file(found);
  }

  /** A module and the user's own files that it imports, directly or not. */
  closureOf(entry: string): SourceFile[] {
    const reached = new Set([entry]);
    for (const file of reached) {
      if (file.endsWith('.json')) continue;
      const { imports, lateImports } = this.source(file);
      for (const [specifier, at] of imports) {
        const target = this.resolve(specifier, file);
        if (target !== undefined) reached.add(target);
        else if (specifier.startsWith('.'))
          throw new LoadError('unresolved', `The module "${specifier}" was not found.`, { at });
      }
      for (const specifier of lateImports) reached.add(this.resolve(specifier, file) ?? file);
    }
    return [...reached].map((file) => this.file(file));
  }

  source(file: string): ModuleSource {
    let source = this.sources.get(file);
    if (!source) this.sources.set(file, (source = readModuleSource(this.file(file))));
    return source;
  }

  private file(file: string): SourceFile {
    let known = this.files.get(file);
    if (known) return known;
    const name = path.relative(this.folder, file);
    this.watched.add(file);
    try {
      known = new SourceFile(name, decodeSavedText(fs.readFileSync(file)), file);
    } catch (error) {
      throw new LoadError('unreadable', `${name} cannot be read: ${(error as Error).message}`);
    }
    this.files.set(file, known);
    return known;
  }

  /** Spares parsing, so that a faulty module which no route uses does no harm. */
  private mentions(file: string, name: string): boolean {
    const { text } = this.file(file);
    return /\bexports?\b/.test(text) && text.includes(name);
  }

  private resolve(specifier: string, importer: string): string | undefined {
    if (!specifier.startsWith('.')) return undefined;
    const written = path.resolve(path.dirname(importer), specifier);
    const stems = [written, path.join(written, 'index')];
    const found = [
      written,
      written.replace(/\.([cm]?)js$/, '.$1ts'),
      ...stems.flatMap((stem) => [...EXTENSIONS, '.json'].map((extension) => stem + extension)),
    ].find(isFile);
    if (found === undefined) this.watched.add(`${written.replace(/\.[jt]s$/, '')}.ts`);
    return found;
  }

  private exportOf(file: string, name: string): ModuleExport | undefined {
    const named = this.outlineOfExport(file, name, 0);
    if (named) return { path: file, name, outline: named };
    const outline = this.outlineOfExport(file, 'default', 0);
    const declared = outline?.at.file.text.substr(outline.at.offset, outline.at.length);
    if (outline && (stemOf(file) === name || declared === name))
      return { path: file, name: 'default', outline };
    return undefined;
  }

  private outlineOfExport(
    file: string | undefined,
    name: string,
    depth: number,
  ): Outline | undefined {
    if (file === undefined || file.endsWith('.json') || depth > LONGEST_CHAIN) return undefined;
    const source = this.source(file);
    const binding = source.exports.get(name);
    if (binding) return this.outlineOfBinding(source, binding, depth + 1);
    for (const specifier of name === 'default' ? [] : source.passesOn) {
      const outline = this.outlineOfExport(this.resolve(specifier, file), name, depth + 10);
      if (outline) return outline;
    }
    return undefined;
  }

  private outlineOfBinding(source: ModuleSource, binding: Binding, depth: number): Outline {
    const { file, locals } = source;
    const follow = (next: Binding | null | undefined): Outline | undefined =>
      next && depth < LONGEST_CHAIN ? this.outlineOfBinding(source, next, depth + 1) : undefined;
    const unknown = outlineOf({ type: 'NullLiteral' }, { file, offset: 0, length: 0 });
    switch (binding.type) {
      case 'imported': {
        const from = this.resolve(binding.from, file.path ?? '');
        return this.outlineOfExport(from, binding.name, depth + 1) ?? unknown;
      }
      case 'Identifier':
        return follow(locals.get(binding.name)) ?? unknown;
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        return follow(binding.expression) ?? unknown;
      case 'NewExpression': {
        const type = follow(binding.callee);
        return type?.kind === 'class' ? { ...type, kind: 'object' } : unknown;
      }
      case 'ClassDeclaration':
      case 'ClassExpression':
        return outlineOf(binding, placeIn(file, binding), follow(binding.superClass));
      default:
        return outlineOf(binding, placeIn(file, binding));
    }
  }
}
