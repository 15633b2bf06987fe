import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import {
  depthOf,
  EACH,
  fieldsOf,
  type Path,
  parsePath,
  type Segment,
} from '../../support/params/paths.js';
import { hideValue } from '../../support/params/secrecy.js';
import { invalid, within } from '../faults.js';
import { checkName, parseName } from '../names.js';
import { GAP } from '../trees.js';
import { type Checker, compileChecker } from './checker.js';
import type { Document } from './documents.js';
import { compileDigest, type Digest } from './hashes.js';
import { follow, listOf, WRONG_SHAPE } from './navigation.js';
import type { ParameterOptions } from './options.js';
import { type Violation, violation } from './violations.js';
import { compileWhere, type Cursor, type Filter } from './where.js';

interface Walk extends Cursor {
  readonly broken: Set<Violation>;
}

/** One declared parameter: where it lies, what it must be, and where it is kept. */
export class Parameter {
  readonly name: Path;
  readonly path: Path;
  readonly fields: string;
  /** The fields of its name before the first list, and the rest of the name. */
  readonly holder: readonly string[];
  readonly withinHolder: Path;
  readonly digest: Digest | undefined;
  /** For a header or path parameter: its name. */
  readonly header: string;
  /** The stretches of the path before, between and after its lists. */
  private readonly legs: Segment[][] = [[]];
  private readonly depth: number;
  private readonly filter: Filter | undefined;
  private readonly notAList: Violation;
  private readonly ambiguous: Violation;

  static async compile(options: ParameterOptions, route: RouteContext): Promise<Parameter> {
    const name = parseName(options);
    checkName(route, options, name);
    return new Parameter(options, name, await compileChecker(options, route), route);
  }

  private constructor(
    readonly options: ParameterOptions,
    name: Path,
    readonly check: Checker,
    route: RouteContext,
  ) {
    const { path, where, from } = options;
    this.name = name;
    this.path = path === undefined ? name : within(options, 'path', () => parsePath(path));
    this.fields = fieldsOf(name);
    this.depth = depthOf(name);
    const firstList = this.depth === 0 ? name.length : name.indexOf(EACH);
    this.holder = name.slice(0, firstList) as string[];
    this.withinHolder = name.slice(firstList);
    this.header = fieldsOf(this.path);
    const isHeader = from === 'header' || from === 'path';
    for (const segment of this.path) {
      if (segment === EACH) this.legs.push([]);
      else if (!isHeader || typeof segment === 'number') this.legs.at(-1)?.push(segment);
    }
    this.digest = compileDigest(options, route);
    this.checkShapes();
    this.filter =
      where === undefined
        ? undefined
        : within(options, 'where', () => compileWhere(where, this.path));
    this.notAList = violation(options.name, 'type', 'must come from a list');
    const advice = `use a list name, such as ${options.name}[]`;
    this.ambiguous = violation(options.name, 'where', `matches several elements; ${advice}`);
  }

  private checkShapes(): void {
    const { options, depth } = this;
    const lists = depthOf(this.path);
    if (options.where !== undefined && lists === 0)
      throw invalid(options, 'where', '"where" picks elements of a list, but the path has no [].');
    if (depth > lists || (depth < lists && options.where === undefined)) {
      const advice = depth < lists ? ', or pick one element with "where" or [0]' : '';
      const message = `The name has ${depth} [] and the path has ${lists}. Make them agree${advice}.`;
      throw invalid(options, 'name', message);
    }
    if (this.digest && depth > 0)
      throw invalid(options, 'name', 'A hash that is created or verified cannot be in a list.');
  }

  /** Its value, in lists as deep as its name. Undefined where it is absent. */
  read(exchange: Exchange, { root, notation }: Document, broken: Set<Violation>): unknown {
    const walk = { exchange, notation, broken, elements: [] };
    return this.descend(root, 0, walk);
  }

  private descend(start: unknown, level: number, walk: Walk): unknown {
    const node = follow(start, this.legs[level] as Path, walk.notation);
    if (level === this.legs.length - 1) return this.valueOf(node, walk);
    if (level === this.depth) return this.onlyMatch(node, level, walk);
    if (node === null) {
      if (this.options.required) this.check(null, walk.notation, walk.broken);
      return undefined;
    }
    return this.elementsOf(node, walk)?.map((element) =>
      this.enter(element, level, walk) ? this.descend(element, level + 1, walk) : GAP,
    );
  }

  private elementsOf(node: unknown, walk: Walk): readonly unknown[] | undefined {
    const elements = listOf(node, walk.notation);
    if (!elements) walk.broken.add(this.notAList);
    return elements;
  }

  /** Makes the element the current one of its list, and tells whether it is kept. */
  private enter(element: unknown, level: number, walk: Walk): boolean {
    if (!this.filter) return true;
    walk.elements[level] = element;
    return level !== this.filter.level || this.filter.matches(walk);
  }

  /** The lists from here on must come down to one element. */
  private onlyMatch(list: unknown, first: number, walk: Walk): unknown {
    const matches: unknown[] = [];
    let isSound = true;
    const collect = (node: unknown, level: number): void => {
      if (level === this.legs.length - 1) matches.push(node);
      else if (node !== null) {
        const elements = this.elementsOf(node, walk);
        isSound &&= elements !== undefined;
        for (const element of elements ?? []) {
          if (this.enter(element, level, walk))
            collect(follow(element, this.legs[level + 1] as Path, walk.notation), level + 1);
        }
      }
    };
    collect(list, first);
    if (matches.length <= 1) return isSound ? this.valueOf(matches[0] ?? null, walk) : undefined;
    for (const node of matches) this.keepSecret(node, walk);
    walk.broken.add(this.ambiguous);
    return undefined;
  }

  private valueOf(node: unknown, walk: Walk): unknown {
    const value = this.check(node, walk.notation, walk.broken);
    // Also as it was received, which a faulty or substituted value only is.
    this.keepSecret(node, walk);
    if (value !== node) this.keepSecret(value, walk);
    return value ?? undefined;
  }

  private keepSecret(value: unknown, { exchange }: Walk): void {
    if (this.options.log === 'secret' && value !== WRONG_SHAPE)
      hideValue(exchange.transaction, value);
  }
}
