import { GROUPS_AT_ONCE, PARTS_AT_ONCE, TEXT_AT_ONCE } from './backend.js';

/**
 * Runs a batch. Its keys, after the prefix:
 *   process:ID        expires when the process falls silent
 *   SPACE:KEY         "c" and the process that claims it, or "v" and a value
 *   open:SPACE        hash of key to group id;  due:SPACE  sorted set of keys by time-out
 *   completed:SPACE   sorted set of group ids by age
 *   group:ID          hash;  parts:ID  list;  spaces  set of the spaces that have had groups
 */
export const SCRIPT = `
local prefix, me, call = ARGV[1], ARGV[2], redis.call
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function named(kind, name) return prefix .. kind .. ':' .. name end
local function entry(o) return named(o.space, o.key) end
local function alive(owner) return call('EXISTS', named('process', owner)) == 1 end
local function field(id, name) return call('HGET', named('group', id), name) end
local function size(id) return tonumber(field(id, 'size')) end

local function row(id)
  local g = call('HMGET', named('group', id), 'label', 'size', 'reason', 'failures')
  return {id, g[1], tonumber(g[2]), g[3], tonumber(g[4]) or 0}
end

local function close(space, id, reason)
  local key = field(id, 'key')
  call('HDEL', named('open', space), key)
  call('ZREM', named('due', space), key)
  call('HSET', named('group', id), 'reason', reason, 'owner', me)
  call('ZADD', named('completed', space), field(id, 'position'), id)
end

local run = {}

function run.beat(o)
  if o.lapse > 0 then call('SET', named('process', me), '', 'PX', o.lapse)
  else call('DEL', named('process', me)) end
end

function run.sweep() end

function run.claim(o)
  local found = call('GET', entry(o))
  if found == 'c' .. me then return {'claimed'} end
  if found and found:sub(1, 1) == 'v' then return {'confirmed'} end
  if found and alive(found:sub(2)) then return {'elsewhere'} end
  call('SET', entry(o), 'c' .. me)
  return {'claimed'}
end

function run.release(o)
  if call('GET', entry(o)) == 'c' .. me then call('DEL', entry(o)) end
end

function run.put(o)
  if o.ttl then call('SET', entry(o), 'v' .. o.value, 'PX', o.ttl)
  else call('SET', entry(o), 'v' .. o.value) end
end

function run.get(o)
  local found = call('GET', entry(o))
  if found and found:sub(1, 1) == 'v' then return {found:sub(2)} end
end

function run.remove(o) call('DEL', entry(o)) end

function run.head(o)
  local id = call('HGET', named('open', o.space), o.key)
  if id then return {id, size(id)} end
end

function run.add(o)
  local id = call('HGET', named('open', o.space), o.key)
  if o.expect and o.expect ~= (id and id .. ':' .. size(id) or '') then return end
  if not id then
    id = o.id
    call('SADD', prefix .. 'spaces', o.space)
    call('HSET', named('open', o.space), o.key, id)
    call('HSET', named('group', id), 'key', o.key, 'label', o.label, 'position', call('INCR', prefix .. 'position'))
  end
  local count = call('HINCRBY', named('group', id), 'size', 1)
  if o.merged then call('DEL', named('parts', id)) end
  call('RPUSH', named('parts', id), o.value)
  if o.closeAt and count >= o.closeAt then
    close(o.space, id, o.reason)
    return {id, count, 1}
  end
  if o.timeout then call('ZADD', named('due', o.space), now + o.timeout, o.key) end
  return {id, count, 0}
end

function run.parts(o)
  local list, count = named('parts', o.id), size(o.id)
  if not count then return end
  local replaced = count - call('LLEN', list)
  local answer, text = {math.max(o.after, replaced)}, 0
  while answer[1] < count and #answer <= ${PARTS_AT_ONCE} and text <= ${TEXT_AT_ONCE} do
    local from = answer[1] - replaced
    for _, value in ipairs(call('LRANGE', list, from, from + 63)) do
      if text > ${TEXT_AT_ONCE} then break end
      answer[#answer + 1] = value
      answer[1] = answer[1] + 1
      text = text + #value
    end
  end
  if #answer > 1 then return answer end
end

function run.complete(o)
  local open, ids, rows = named('open', o.space), {}, {}
  if o.which == 'all' then
    local position = {}
    ids = call('HVALS', open)
    for _, id in ipairs(ids) do position[id] = tonumber(field(id, 'position')) end
    table.sort(ids, function(a, b) return position[a] < position[b] end)
  else
    local keys = o.key and {o.key}
      or call('ZRANGEBYSCORE', named('due', o.space), '-inf', now, 'LIMIT', 0, ${GROUPS_AT_ONCE})
    for _, key in ipairs(keys) do ids[#ids + 1] = call('HGET', open, key) or nil end
  end
  for index, id in ipairs(ids) do
    close(o.space, id, o.reason)
    rows[index] = row(id)
  end
  return rows
end

function run.recover(o)
  local rows, taken = {}, 0
  for _, id in ipairs(call('ZRANGE', named('completed', o.space), 0, -1)) do
    local owner, due = unpack(call('HMGET', named('group', id), 'owner', 'due'))
    if owner ~= me and taken < ${GROUPS_AT_ONCE} and (tonumber(due) or 0) <= now and not (owner and alive(owner)) then
      call('HSET', named('group', id), 'owner', me)
      owner, taken = me, taken + 1
    end
    if owner == me then rows[#rows + 1] = row(id) end
  end
  return rows
end

function run.finish(o)
  call('ZREM', named('completed', o.space), o.id)
  call('UNLINK', named('group', o.id), named('parts', o.id))
end

function run.postpone(o)
  if field(o.id, 'owner') ~= me then return end
  local group = named('group', o.id)
  call('HSET', group, 'due', now + o.delay)
  call('HINCRBY', group, 'failures', 1)
  call('HDEL', group, 'owner')
end

function run.count(o)
  local ids, messages = call('HVALS', named('open', o.space)), 0
  for _, id in ipairs(ids) do messages = messages + size(id) end
  return {#ids, messages}
end

function run.spaces()
  local rows = {}
  for _, space in ipairs(call('SMEMBERS', prefix .. 'spaces')) do
    local messages = run.count({space = space})[2]
    for _, id in ipairs(call('ZRANGE', named('completed', space), 0, -1)) do messages = messages + size(id) end
    if messages > 0 then rows[#rows + 1] = {space, messages} end
  end
  return rows
end

local answers = {}
for index, o in ipairs(cjson.decode(ARGV[3])) do answers[index] = run[o.op](o) or {} end
return answers`;
