import { randomBytes } from 'node:crypto';
import type { Awaitable } from './awaitable.js';
import { Headers } from './headers.js';
import { NamedValues } from './named-values.js';
import { StreamBody } from './stream-body.js';
import type { RouteInfo, Trail } from './trail.js';
import { Transaction } from './transaction.js';

export type ExchangePattern = 'InOnly' | 'InOut';

/** Runs when an exchange has ended; `exchange.exception` tells how. */
export type Completion = (exchange: Exchange) => Awaitable<void>;

export interface Message {
  body: unknown;
  headers: Headers;
}

let idPrefix: string | undefined;
let idCount = 0;

/** One message on its way through routes. */
export class Exchange implements Message {
  /** Null, text, a Buffer, a StreamBody, or any of the values in `core/java`. */
  body: unknown = null;
  headers: Headers;
  properties: NamedValues;
  readonly transaction: Transaction;
  pattern: ExchangePattern = 'InOnly';

  /** Set by `stop` and by a handled error: no further step runs, in this route or its callers. */
  stopped = false;

  /**
   * An error handler dealt with a failure, and so `stopped` it. To `stopOnException` such a part
   * counts as failed: the split or multicast ends, and its own exchange is `endAsHandled` too.
   */
  handled = false;

  /** Set by `rollback`: a transaction or broker must undo its work, even if nothing was thrown. */
  rollbackOnly = false;

  /** The database transaction that it is in. Copies that it waits for share it; detached ones do not. */
  databaseScope: object | undefined = undefined;

  /** The failure that ended it. While it runs, a failure travels as a thrown error instead. */
  exception: Error | undefined = undefined;

  /** The route that it is in now, and the one whose consumer created it. */
  route: RouteInfo | undefined = undefined;
  fromRoute: RouteInfo | undefined = undefined;
  trail: Trail | undefined = undefined;

  /** Where it is in a distributed trace, if traces are on. */
  span: { readonly traceId: string; readonly spanId: string } | undefined = undefined;

  /** The status of its last HTTP call, which outlasts the header that routes remove or set. */
  lastStatus: number | undefined = undefined;

  /** How many routes deep it is, to stop endless recursion. */
  depth = 0;

  /** The message as it was received; kept only where an error handler asks for it. */
  original: Message | undefined = undefined;

  /** Tells the consumer that it may take its next message; see `handOff`. */
  onHandOff: (() => void) | undefined = undefined;

  completions: Completion[] | undefined = undefined;

  /** The exchange that waits for this copy and outlives it. */
  private owner: Exchange | undefined = undefined;
  /** The exchange that this is a copy of, if that waits for it. */
  private parent: Exchange | undefined = undefined;
  private exhausted: WeakSet<Error> | undefined = undefined;
  private ownVariables: NamedValues | undefined = undefined;
  private assignedId: string | undefined = undefined;

  constructor(
    headers: Headers = new Headers(),
    properties: NamedValues = new NamedValues(),
    transaction: Transaction = new Transaction(),
  ) {
    this.headers = headers;
    this.properties = properties;
    this.transaction = transaction;
  }

  get id(): string {
    idPrefix ??= `${randomBytes(8).toString('hex').toUpperCase().slice(1)}-`;
    return (this.assignedId ??=
      idPrefix + (idCount++).toString(16).toUpperCase().padStart(16, '0'));
  }

  /** Variables of exchange scope. `variableAccess` also reaches `route:` and `global:`. */
  get variables(): NamedValues {
    return (this.ownVariables ??= new NamedValues());
  }

  /** The outermost exchange that waits for this one, or itself. */
  get root(): Exchange {
    return this.owner ?? this;
  }

  /** Registers work for the end of this exchange. The latest runs first, so acknowledgements come last. */
  onComplete(completion: Completion): void {
    (this.completions ??= []).push(completion);
  }

  /** Frees a resource, such as a spooled body, once no exchange that waits for this one can need it. */
  releaseAtEnd(release: () => void): void {
    ((this.owner ?? this).completions ??= []).unshift(release);
  }

  /** Ends routing without a failure, because an error handler has dealt with it. */
  endAsHandled(): void {
    this.handled = true;
    this.stopped = true;
  }

  /**
   * Notes that an error handler has had its turn with a failure, so that those further out let it
   * pass. The exchanges that wait for this copy learn of it too: a split need only throw it on.
   */
  markExhausted(error: Error): void {
    (this.exhausted ??= new WeakSet()).add(error);
    this.parent?.markExhausted(error);
  }

  isExhausted(error: Error): boolean {
    return this.exhausted?.has(error) ?? false;
  }

  /** Once a failure is caught, whatever is thrown next is new to the error handlers. */
  clearExhausted(): void {
    this.exhausted = undefined;
  }

  /** A copy that this exchange will wait for: a part of a split, a branch of a multicast. */
  copy(): Exchange {
    const copy = new Exchange(this.headers.copy(), this.properties.copy(), this.transaction);
    copy.body = this.body;
    copy.ownVariables = this.ownVariables?.copy();
    copy.pattern = this.pattern;
    copy.route = this.route;
    copy.fromRoute = this.fromRoute;
    copy.trail = this.trail;
    copy.span = this.span;
    copy.lastStatus = this.lastStatus;
    copy.depth = this.depth;
    copy.original = this.original;
    copy.databaseScope = this.databaseScope;
    copy.owner = this.owner ?? this;
    copy.parent = this;
    return copy;
  }

  /** A copy that may outlive this exchange: for a wire tap or a queue. It must be run to completion. */
  detach(): Exchange {
    const copy = this.copy();
    copy.owner = undefined;
    copy.parent = undefined;
    copy.depth = 0;
    copy.databaseScope = undefined;
    if (copy.body instanceof StreamBody) copy.releaseAtEnd(copy.body.retain());
    return copy;
  }

  /** Takes over the message, properties and variables of a copy that has ended. */
  takeResult(result: Exchange): void {
    if (result === this) return;
    this.body = result.body;
    this.headers = result.headers;
    this.lastStatus = result.lastStatus;
    this.properties.setAll(result.properties);
    if (result.ownVariables) this.variables.setAll(result.ownVariables);
    if (result.exception && result.isExhausted(result.exception))
      this.markExhausted(result.exception);
  }
}
