import type Pg from 'pg';
import { type Backend, checkFormat, type Operation } from './backend.js';
import { schemaSql } from './postgres-schema.js';

const CONNECT_MS = 5000;
const ANSWER_MS = 15_000;

export class PostgresBackend implements Backend {
  private client: Pg.Client | undefined;
  private readonly quoted: string;

  constructor(
    private readonly pg: Pick<typeof Pg, 'Client' | 'escapeIdentifier'>,
    private readonly url: string,
    private readonly schema: string,
  ) {
    this.quoted = pg.escapeIdentifier(schema);
  }

  async open(): Promise<string[]> {
    const { schema, quoted } = this;
    const client = await this.connected();
    await client.query('begin');
    // Replicas that start together must not all create the tables.
    await client.query('select pg_advisory_xact_lock(hashtext($1))', [`camelts ${schema}`]);
    const { rows } = await client.query<{ tablename: string | null }>(
      'select tablename from pg_namespace left join pg_tables on schemaname = nspname where nspname = $1',
      [schema],
    );
    if (rows.some(({ tablename }) => tablename === 'format')) {
      const format = await client.query<{ version: number }>(
        `select version from ${quoted}.format`,
      );
      checkFormat(format.rows[0]?.version);
    } else {
      // Even with "if not exists" this needs a right that the owner of a prepared schema may lack.
      if (rows.length === 0) await client.query(`create schema ${quoted}`);
      await client.query(schemaSql(quoted));
    }
    await client.query('commit');
    return [];
  }

  async run(owner: string, operations: readonly Operation[]): Promise<unknown[]> {
    const client = await this.connected();
    try {
      const { rows } = await client.query<[unknown]>({
        text: `select * from ${this.quoted}.run($1, $2)`,
        values: [owner, JSON.stringify(operations)],
        rowMode: 'array',
      });
      return rows.map(([answer]) => answer);
    } catch (error) {
      this.drop(client);
      throw error;
    }
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    await client?.end().catch(() => undefined);
  }

  private async connected(): Promise<Pg.Client> {
    if (this.client) return this.client;
    const client = new this.pg.Client({
      connectionString: this.url,
      fallback_application_name: 'camelts',
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: ANSWER_MS,
      keepAlive: true,
    });
    client.on('error', () => {
      this.drop(client);
    });
    await client.connect();
    return (this.client = client);
  }

  private drop(client: Pg.Client): void {
    if (this.client === client) this.client = undefined;
    client.end().catch(() => undefined);
  }
}
