-- Moves the routing table from one revision to another, unless someone else has moved it first.
-- Answers the id of the feed's last entry, or nothing if the table was not at the expected revision.
-- KEYS: revision, tenants, pools, feed.
-- ARGV: expected revision, new revision, then kind, name and document ('' deletes) of each item.
if (redis.call('GET', KEYS[1]) or '0') ~= ARGV[1] then return {} end

local function announce(change)
  return redis.call('XADD', KEYS[4], 'MAXLEN', '~', 10000, '*', 'change', change)
end

for i = 3, #ARGV, 3 do
  local key = ARGV[i] == 'TENANT' and KEYS[2] or KEYS[3]
  if ARGV[i + 2] == '' then
    redis.call('HDEL', key, ARGV[i + 1])
  else
    redis.call('HSET', key, ARGV[i + 1], ARGV[i + 2])
  end
  announce(ARGV[i] .. ' ' .. ARGV[i + 1])
end
redis.call('SET', KEYS[1], ARGV[2])

local last = redis.call('XREVRANGE', KEYS[4], '+', '-', 'COUNT', 1)[1]
local id = last and last[1] or announce('EVERYTHING ')
redis.call('PUBLISH', KEYS[4], id)
return {id}
