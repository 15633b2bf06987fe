import type * as Pg from 'pg';

// The server works on these while the next are still being encoded.
const STATEMENTS_PER_WRITE = 50;

export interface BoundText {
  readonly text: string;
  readonly values: (string | Buffer | null)[];
}

/**
 * Many statements in one round trip, as JDBC sends a batch. It is a query object of
 * the kind that the client lets libraries add, and the client calls its `handle` methods.
 */
export class PostgresBatch implements Pg.Submittable {
  private count = 0;

  constructor(
    private readonly statements: readonly BoundText[],
    /** The client wraps this to clear its timer, so it is read at each call. */
    public callback: (error: Error | null, count: number) => void,
  ) {}

  submit(connection: Pg.Connection): void {
    let parsed: string | undefined;
    connection.stream.cork();
    for (const [index, { text, values }] of this.statements.entries()) {
      if (text !== parsed) connection.parse({ name: '', text, types: [] }, true);
      parsed = text;
      connection.bind({ values }, true);
      connection.execute(null, true);
      if ((index + 1) % STATEMENTS_PER_WRITE !== 0) continue;
      connection.stream.uncork();
      connection.stream.cork();
    }
    connection.sync();
    connection.stream.uncork();
  }

  /** Its text ends with the rows that were changed: `INSERT 0 1`. */
  handleCommandComplete({ text }: { text: string }): void {
    this.count += Number(text.slice(text.lastIndexOf(' ') + 1)) || 0;
  }

  handleError(error: Error): void {
    this.callback(error, 0);
  }

  handleReadyForQuery(): void {
    this.callback(null, this.count);
  }

  handleCopyInResponse(connection: Pg.Connection): void {
    connection.stream.destroy(new Error('A batch cannot run COPY FROM STDIN.'));
  }

  // A batch has no use for rows.
  readonly handleDataRow = ignore;
  readonly handleCopyData = ignore;
  readonly handleEmptyQuery = ignore;
}

const ignore = (): void => undefined;
