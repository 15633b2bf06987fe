import {
  type Answer,
  type Fields,
  type GroupRow,
  GROUPS_AT_ONCE,
  type OperationName,
  PARTS_AT_ONCE,
  TEXT_AT_ONCE,
} from './backend.js';

export const TABLES = `
create table processes (id text primary key, expires integer not null) without rowid;
create table entries (
  space text, key text, value text, owner text, expires integer, primary key (space, key)
) without rowid;
create index entries_expiring on entries (expires) where expires is not null;
create table groups (
  id text not null unique, space text not null, key text not null, label text not null,
  size integer not null, due integer, reason text, owner text, failures integer not null default 0
);
create unique index groups_open on groups (space, key) where reason is null;
create index groups_due on groups (space, due) where reason is null;
create index groups_completed on groups (space) where reason is not null;
create table parts (
  id text not null, number integer not null, length integer not null, value text not null,
  primary key (id, number)
);`;

/** It takes no boolean or undefined: the library aborts the process on those. */
export type Query = <Row = never>(sql: string, ...values: (string | number | null)[]) => Row[];

interface Turn {
  readonly query: Query;
  readonly owner: string;
  readonly now: number;
}

const ENTRY = 'space = ? and key = ?';
const OPEN = 'space = ? and reason is null';
const GROUP_ROWS = 'select id, label, size, reason, failures from groups';
const ALIVE = 'select id from processes where expires > ?';

function head({ space, key }: Fields<'head'>, { query }: Turn): Answer<'head'> {
  const sql = `select id, size from groups where ${OPEN} and key = ? limit 1`;
  return query<[string, number]>(sql, space, key)[0] ?? [];
}

function close(id: string, reason: string, { query, owner }: Turn): void {
  query('update groups set reason = ?, owner = ?, due = null where id = ?', reason, owner, id);
}

function select({ space, key = '', which }: Fields<'complete'>, { query, now }: Turn): GroupRow[] {
  if (which === 'key') return query(`${GROUP_ROWS} where ${OPEN} and key = ?`, space, key);
  if (which === 'all') return query(`${GROUP_ROWS} where ${OPEN} order by rowid`, space);
  const sql = `${GROUP_ROWS} where ${OPEN} and due <= ? order by due limit ${GROUPS_AT_ONCE}`;
  return query(sql, space, now);
}

export const OPERATIONS: {
  [Name in OperationName]: (fields: Fields<Name>, turn: Turn) => Answer<Name>;
} = {
  beat({ lapse }, { query, owner, now }) {
    query('replace into processes values (?, ?)', owner, now + lapse);
    return [];
  },

  sweep(_, { query, now }) {
    query('delete from processes where expires <= ?', now);
    const expired = 'select space, key from entries where expires <= ? limit 50000';
    query(`delete from entries where (space, key) in (${expired})`, now);
    return [];
  },

  claim({ space, key }, { query, owner, now }) {
    const sql = `select owner, owner in (${ALIVE}) from entries where ${ENTRY} and (expires is null or expires > ?) limit 1`;
    const [[holder, alive] = []] = query<[string | null, number]>(sql, now, space, key, now);
    if (holder === null) return ['confirmed'];
    if (alive && holder !== owner) return ['elsewhere'];
    if (holder !== owner)
      query('replace into entries values (?, ?, null, ?, null)', space, key, owner);
    return ['claimed'];
  },

  release({ space, key }, { query, owner }) {
    query(`delete from entries where ${ENTRY} and owner = ?`, space, key, owner);
    return [];
  },

  put({ space, key, value, ttl }, { query, now }) {
    const expires = ttl === undefined ? null : now + ttl;
    query('replace into entries values (?, ?, ?, null, ?)', space, key, value, expires);
    return [];
  },

  get({ space, key }, { query, now }) {
    const sql = `select value from entries where ${ENTRY} and owner is null and (expires is null or expires > ?) limit 1`;
    return query<[string]>(sql, space, key, now)[0] ?? [];
  },

  remove({ space, key }, { query }) {
    query(`delete from entries where ${ENTRY}`, space, key);
    return [];
  },

  head,

  add(fields, turn) {
    const { space, key, label, value, expect, timeout, closeAt = Infinity, reason = '' } = fields;
    const { query, now } = turn;
    const found = head(fields, turn);
    if (expect !== undefined && expect !== found.join(':')) return [];
    const [id = fields.id, before = 0] = found;
    const size = before + 1;
    const due = timeout === undefined ? null : now + timeout;
    if (before > 0)
      query('update groups set size = ?, due = coalesce(?, due) where id = ?', size, due, id);
    else
      query(
        'insert into groups (id, space, key, label, size, due) values (?, ?, ?, ?, 1, ?)',
        id,
        space,
        key,
        label,
        due,
      );
    if (fields.merged) query('delete from parts where id = ?', id);
    query('insert into parts values (?, ?, ?, ?)', id, size, value.length, value);
    if (size >= closeAt) close(id, reason, turn);
    return [id, size, size >= closeAt ? 1 : 0];
  },

  parts({ id, after }, { query }) {
    const next = 'from parts where id = ? and number > ?';
    const sql = `select number, length ${next} order by number limit ${PARTS_AT_ONCE}`;
    let last = after;
    let text = 0;
    for (const [number, length] of query<[number, number]>(sql, id, after)) {
      last = number;
      if ((text += length) > TEXT_AT_ONCE) break;
    }
    if (last === after) return [];
    const values = query<[string]>(
      `select value ${next} and number <= ? order by number`,
      id,
      after,
      last,
    );
    return [last, ...values.flat()];
  },

  complete: (fields, turn) =>
    select(fields, turn).map(([id, label, size]) => {
      close(id, fields.reason, turn);
      return [id, label, size, fields.reason, 0];
    }),

  recover({ space }, { query, owner, now }) {
    const completed = 'space = ? and reason is not null';
    const free = `select id from groups where ${completed} and coalesce(due, 0) <= ?
      and (owner is null or owner not in (${ALIVE})) order by rowid limit ${GROUPS_AT_ONCE}`;
    query(`update groups set owner = ? where id in (${free})`, owner, space, now, now);
    return query(`${GROUP_ROWS} where ${completed} and owner = ? order by rowid`, space, owner);
  },

  finish({ id }, { query }) {
    query('delete from parts where id = ?', id);
    query('delete from groups where id = ?', id);
    return [];
  },

  postpone({ id, delay }, { query, owner, now }) {
    const sql =
      'update groups set owner = null, due = ?, failures = failures + 1 where id = ? and owner = ?';
    query(sql, now + delay, id, owner);
    return [];
  },

  spaces: (_, { query }) => query('select space, sum(size) from groups group by space'),

  count({ space }, { query }) {
    const sql = `select count(*), coalesce(sum(size), 0) from groups where ${OPEN}`;
    return query<[number, number]>(sql, space)[0] ?? [0, 0];
  },
};
