-- Records activity. Answers the session's last-seen time, or 0 if it has ended.
-- KEYS: session, principal index, expiry index. ARGV: index entry, time of the activity.
local session = redis.call('HMGET', KEYS[1], 'lastAccessedTime', 'maxInactiveInterval', 'sessionAttr:notAfter')
local last, idle, notAfter = tonumber(session[1]), tonumber(session[2]), tonumber(session[3])
if not (last and idle and notAfter) then return 0 end

local seen = tonumber(ARGV[2])
if seen <= last then return last end

local expiry = math.min(seen + idle * 1000, notAfter)
-- A session that has left the index could no longer be found to be revoked.
if not redis.call('ZSCORE', KEYS[2], ARGV[1]) then return 0 end
-- Lets the writes below through when Redis is full; see evenWhenFull in node.lua.
redis.call('HDEL', KEYS[1], '0-1')
redis.call('ZADD', KEYS[3], expiry, ARGV[1])
redis.call('HSET', KEYS[1], 'lastAccessedTime', seen)
redis.call('PEXPIREAT', KEYS[1], expiry)

local latest = redis.call('ZRANGE', KEYS[3], -1, -1, 'WITHSCORES')[2]
redis.call('PEXPIREAT', KEYS[2], latest)
redis.call('PEXPIREAT', KEYS[3], latest)
return seen
