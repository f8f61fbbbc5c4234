-- Stores a session and indexes it, under its principal's limit. Answers the evicted handles, or {'refused'}.
-- At the limit it needs the user's other sessions among its keys. If one is missing, it answers 'needs' and their handles.
-- KEYS: principal index, expiry index, the session, then any of the user's other sessions.
-- ARGV: username, handle, now, idle seconds, not after, identity, limit (0: does not count; -1: nor is it indexed), refuse ('true' or 'false').
local principals, expiries, key = KEYS[1], KEYS[2], KEYS[3]
local prefix = string.sub(key, 1, -#ARGV[2] - 1)
local user, handle, now, limit = ARGV[1], ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[7])

local function unindex(entry)
  redis.call('ZREM', principals, entry)
  redis.call('ZREM', expiries, entry)
end

-- The client sends a command again after reconnecting.
local earlier = redis.call('HMGET', key, 'creationTime', 'evicted')
if earlier[1] == ARGV[3] and earlier[2] then return cjson.decode(earlier[2]) end

-- Each sign-in clears more dead entries than it adds, so the indexes need no sweeper.
for _, entry in ipairs(redis.call('ZRANGEBYSCORE', expiries, '-inf', now, 'LIMIT', 0, 50)) do unindex(entry) end

local evicted = {}
local from, to = '[' .. user .. '\t', '(' .. user .. '\n'
if limit > 0 and redis.call('ZLEXCOUNT', principals, from, to) >= limit then
  local declared, others, complete = {}, {}, true
  for i = 4, #KEYS do declared[KEYS[i]] = true end
  for _, entry in ipairs(redis.call('ZRANGEBYLEX', principals, from, to)) do
    local other = string.sub(entry, #user + 2)
    if other ~= handle then
      others[#others + 1] = other
      complete = complete and declared[prefix .. other]
    end
  end
  if not complete then
    table.insert(others, 1, 'needs')
    return others
  end

  local counted = {}
  for _, other in ipairs(others) do
    local entry = user .. '\t' .. other
    local fields = redis.call('HMGET', prefix .. other, 'lastAccessedTime', 'sessionAttr:uncounted')
    if not tonumber(fields[1]) then
      unindex(entry)
    elseif not fields[2] then
      counted[#counted + 1] = {entry = entry, handle = other, seen = tonumber(fields[1])}
    end
  end
  if #counted >= limit and ARGV[8] == 'true' then return {'refused'} end
  table.sort(counted, function(a, b) return a.seen < b.seen end)
  for i = 1, #counted - limit + 1 do
    -- The rest of the hash stays until it expires, to tell the device why it was signed out.
    redis.call('HDEL', prefix .. counted[i].handle, 'sessionAttr:identity', 'sessionAttr:notAfter')
    redis.call('HSET', prefix .. counted[i].handle, 'sessionAttr:replaced', 1)
    unindex(counted[i].entry)
    evicted[i] = counted[i].handle
  end
end

local entry = user .. '\t' .. handle
local expiry = math.min(now + ARGV[4] * 1000, tonumber(ARGV[5]))
redis.call('HSET', key, 'creationTime', ARGV[3], 'lastAccessedTime', ARGV[3], 'maxInactiveInterval', ARGV[4],
  'sessionAttr:notAfter', ARGV[5], 'sessionAttr:identity', ARGV[6])
if #evicted > 0 then redis.call('HSET', key, 'evicted', cjson.encode(evicted)) end
if limit == 0 then redis.call('HSET', key, 'sessionAttr:uncounted', 1) end
redis.call('PEXPIREAT', key, expiry)
if limit < 0 then return evicted end
redis.call('ZADD', principals, 0, entry)
redis.call('ZADD', expiries, expiry, entry)

local latest = redis.call('ZRANGE', expiries, -1, -1, 'WITHSCORES')[2]
redis.call('PEXPIREAT', principals, latest)
redis.call('PEXPIREAT', expiries, latest)
return evicted
