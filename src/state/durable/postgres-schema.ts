import { FORMAT_VERSION, GROUPS_AT_ONCE, PARTS_AT_ONCE, TEXT_AT_ONCE } from './backend.js';

const GROUP_ROW = 'jsonb_build_array(id, label, size, reason, failures)';

/**
 * The tables, and the function that runs a batch in one round trip.
 * A batch first takes all its locks, in one order, so that two batches cannot deadlock: one of 64 for
 * each key, and one for each space, which only the operations on a whole space take for themselves.
 * Every statement has an index to use. The planner is told so, because it plans while tables are empty.
 */
export const schemaSql = (schema: string): string => `
set local search_path = ${schema};
create table format (version integer not null);
insert into format values (${FORMAT_VERSION});
create table processes (id text primary key, expires bigint not null);
create table entries (
  space text collate "C", key text collate "C", value text, owner text, expires bigint,
  primary key (space, key)
);
create index on entries (expires) where expires is not null;
create table groups (
  id text collate "C" primary key, space text collate "C" not null, key text collate "C" not null,
  label text not null, size integer not null, due bigint, reason text, owner text,
  failures integer not null default 0, position bigint generated always as identity
) with (fillfactor = 50);
create unique index on groups (space, key) where reason is null;
create index on groups (position) where reason is not null;
create table parts (id text collate "C", number integer, value text not null, primary key (id, number));

create function run(me text, operations jsonb) returns setof jsonb language plpgsql
set search_path = ${schema} set enable_seqscan = off set enable_bitmapscan = off set jit = off as $$
declare
  o record;
  turn record;
  e entries;
  g groups;
  answer jsonb;
  at bigint;
begin
  for turn in
    select hashtext(space) as space, slot, bool_or(alone) as alone
    from jsonb_to_recordset(operations) as named(space text, key text),
      lateral (values (-1, key is null), (hashtext(key) & 63, true)) as wanted(slot, alone)
    where space is not null and slot is not null group by 1, 2 order by 1, 2
  loop
    if turn.alone then perform pg_advisory_xact_lock(turn.space, turn.slot);
    else perform pg_advisory_xact_lock_shared(turn.space, turn.slot); end if;
  end loop;
  at := extract(epoch from clock_timestamp()) * 1000;

  for o in select * from jsonb_to_recordset(operations) as fields(
    op text, space text, key text, id text, label text, value text, merged boolean, expect text,
    which text, reason text, "closeAt" bigint, after integer, timeout bigint, ttl bigint,
    lapse bigint, delay bigint)
  loop
    answer := null;
    case o.op
    when 'claim' then
      select * into e from entries where space = o.space and key = o.key and coalesce(expires > at, true);
      if found and e.owner is null then answer := '["confirmed"]';
      elsif e.owner = me then answer := '["claimed"]';
      elsif found and exists (select from processes where id = e.owner and expires > at) then
        answer := '["elsewhere"]';
      else
        insert into entries values (o.space, o.key, null, me, null)
        on conflict (space, key) do update set value = null, owner = me, expires = null;
        answer := '["claimed"]';
      end if;
    when 'put' then
      insert into entries values (o.space, o.key, o.value, null, at + o.ttl)
      on conflict (space, key) do update set value = o.value, owner = null, expires = at + o.ttl;
    when 'add' then
      select * into g from groups where space = o.space and key = o.key and reason is null;
      if o.expect is null or o.expect = coalesce(g.id || ':' || g.size, '') then
        if found then
          update groups set size = size + 1, due = coalesce(at + o.timeout, due)
          where id = g.id returning * into g;
          if o.merged then delete from parts where id = g.id; end if;
        else
          insert into groups (id, space, key, label, size, due)
          values (o.id, o.space, o.key, o.label, 1, at + o.timeout) returning * into g;
        end if;
        insert into parts values (g.id, g.size, o.value);
        if g.size >= o."closeAt" then
          update groups set reason = o.reason, owner = me, due = null where id = g.id;
        end if;
        answer := jsonb_build_array(g.id, g.size, coalesce(g.size >= o."closeAt", false)::integer);
      end if;
    when 'get' then
      select jsonb_build_array(value) into answer from entries
      where space = o.space and key = o.key and owner is null and coalesce(expires > at, true);
    when 'release' then delete from entries where space = o.space and key = o.key and owner = me;
    when 'remove' then delete from entries where space = o.space and key = o.key;
    when 'head' then
      select jsonb_build_array(id, size) into answer from groups
      where space = o.space and key = o.key and reason is null;
    when 'parts' then
      select to_jsonb(max(number)) || jsonb_agg(value order by number) into answer from (
        select number, value, sum(octet_length(value)) over (order by number) - octet_length(value) as earlier
        from parts where id = o.id and number > o.after order by number limit ${PARTS_AT_ONCE}
      ) as page where earlier <= ${TEXT_AT_ONCE};
    when 'complete' then
      with closed as (
        update groups set reason = o.reason, owner = me, due = null where id = any (array(
          select id from groups where space = o.space and reason is null and key = o.key
          union all
          select id from groups where space = o.space and reason is null and o.which = 'all'
          union all
          (select id from groups where space = o.space and reason is null and o.which = 'due' and due <= at
           order by due limit ${GROUPS_AT_ONCE})
        )) returning *
      ) select jsonb_agg(${GROUP_ROW} order by position) into answer from closed;
    when 'recover' then
      update groups set owner = me where id = any (array(
        select id from groups where space = o.space and reason is not null and coalesce(due <= at, true)
          and not exists (select from processes p where p.id = owner and p.expires > at)
        order by position limit ${GROUPS_AT_ONCE}));
      select jsonb_agg(${GROUP_ROW} order by position) into answer from groups
      where space = o.space and reason is not null and owner = me;
    when 'finish' then
      delete from parts where id = o.id;
      delete from groups where id = o.id;
    when 'postpone' then
      update groups set owner = null, due = at + o.delay, failures = failures + 1 where id = o.id and owner = me;
    when 'spaces' then
      select jsonb_agg(held) into answer
      from (select jsonb_build_array(space, sum(size)) as held from groups group by space) as spaces;
    when 'count' then
      select jsonb_build_array(count(*), coalesce(sum(size), 0)) into answer from groups
      where space = o.space and reason is null;
    when 'beat' then
      insert into processes values (me, at + o.lapse) on conflict (id) do update set expires = at + o.lapse;
    when 'sweep' then
      null;
    end case;
    return next coalesce(answer, '[]');
  end loop;

  -- Last, and past any row that is locked, since it holds none of the locks above.
  if operations @> '[{"op": "sweep"}]' then
    delete from processes where id in (select id from processes where expires <= at for update skip locked);
    delete from entries where ctid = any (array(
      select ctid from entries where expires <= at limit 50000 for update skip locked));
  end if;
end $$;`;
