import type { Context } from '../../../core/context.js';

/** What `${camelContext}` shows of the application. Paths reach every member, so the rest is private. */
export class ContextView {
  readonly javaClassName = 'org.apache.camel.CamelContext';
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  getName(): string {
    return this.#context.application.name;
  }

  getManagementName(): string {
    return this.getName();
  }

  /** The release of Camel whose behaviour routes get. */
  getVersion(): string {
    return '4.22.3';
  }

  getRoutesSize(): number {
    return this.#context.application.routes().length;
  }

  getRouteIds(): Set<string> {
    return new Set(this.#context.application.routes().map(({ id }) => id));
  }

  getInflightRepository(): { size(): number } {
    return { size: () => this.#context.application.inFlight };
  }

  toString(): string {
    return `CamelContext(${this.getName()})`;
  }
}
