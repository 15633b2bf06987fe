import fs from 'node:fs';
import path from 'node:path';
import type { Node } from '../core/nodes.js';
import type { DiagnosticCode } from '../core/problems.js';
import { placeOf, type Position } from '../core/source.js';
import { didYouMean } from '../core/suggest.js';
import type { Problems } from '../dsl/problems.js';
import {
  type Content,
  type Expectation,
  type MessageCheck,
  stepsOf,
  type Test,
  type TestFile,
  type TextCheck,
} from './format.js';

/** Finds the faults of a test file that its declaration cannot express. */
export class FileChecker {
  constructor(
    private readonly problems: Problems,
    private readonly folder: string,
    private readonly start: Position,
  ) {}

  file(file: TestFile): void {
    if (file.tests.length === 0) this.fault('missing-option', 'There is no test.', file, 'tests');
    this.surroundings(file);
    for (const test of file.tests) this.test(test);
  }

  exists(name: string | undefined, owner: object, option: string | number): void {
    if (name === undefined) return;
    const file = path.resolve(this.folder, name);
    if (fs.existsSync(file)) return;
    const neighbours = fs.existsSync(path.dirname(file)) ? fs.readdirSync(path.dirname(file)) : [];
    const hint = didYouMean(path.basename(file), neighbours);
    this.fault('unreadable', `There is no file "${name}".${hint}`, owner, option);
  }

  private test(test: Test): void {
    this.surroundings(test);
    if (test.steps.length > 0 && (test.send.length > 0 || test.expect || test.wait !== undefined))
      this.fault('invalid-value', 'With steps, send, wait and expect go in them.', test, 'steps');
    else if (!stepsOf(test).some(({ expect }) => expect))
      this.fault('missing-option', 'A test needs an "expect".', test, 'name');
    for (const { send, expect } of stepsOf(test)) {
      for (const one of send) {
        this.content(one);
        one.attachments.forEach((name, index) => this.exists(name, one.attachments, index));
      }
      if (expect) this.expectation(expect);
    }
  }

  private surroundings(owner: Test | TestFile): void {
    if (owner.now !== undefined && !(/^\d{4}-/.test(owner.now) && Date.parse(owner.now) >= 0))
      this.fault('invalid-value', '"now" must be a time like 2030-01-31T09:00:00Z.', owner, 'now');
    for (const reply of Object.values(owner.stubs).flat()) this.content(reply);
  }

  private content(content: Content): void {
    const [, second] = (['body', 'json', 'data', 'file'] as const).filter((key) => content[key]);
    if (second)
      this.fault('invalid-value', 'Give only one of body, json, data and file.', content, second);
    this.body(content);
  }

  private body(owner: { body?: Node | undefined; file?: string | undefined }): void {
    if (owner.body && owner.body.kind !== 'scalar')
      this.fault('invalid-structure', '"body" takes text. Quote it, or use "json".', owner, 'body');
    this.exists(owner.file, owner, 'file');
  }

  private expectation(expect: Expectation): void {
    const received = Object.values(expect.received).flat();
    for (const message of [expect, ...received]) this.message(message);
    const others = [...received.map(({ fileName }) => fileName), expect.exception?.message];
    for (const check of [...expect.logs, ...others]) if (check) this.pattern(check);
  }

  private message(check: MessageCheck): void {
    this.body(check);
    const values = [...Object.values(check.headers), ...Object.values(check.variables)];
    for (const one of [check, ...values]) this.pattern(one);
  }

  private pattern(check: TextCheck): void {
    try {
      RegExp(check.pattern ?? '');
    } catch (error) {
      this.fault('invalid-expression', `${(error as Error).message}.`, check, 'pattern');
    }
  }

  private fault(code: DiagnosticCode, message: string, owner: object, key: string | number): void {
    this.problems.error(code, message, placeOf(owner, key) ?? this.start);
  }
}
