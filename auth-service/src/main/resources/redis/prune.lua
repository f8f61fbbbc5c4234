-- Drops some expired entries from both indexes. Answers how many.
-- KEYS: principal index, expiry index. ARGV: now, how many at most.
local expired = redis.call('ZRANGEBYSCORE', KEYS[2], '-inf', ARGV[1], 'LIMIT', 0, ARGV[2])
if #expired > 0 then
  redis.call('ZREM', KEYS[1], unpack(expired))
  redis.call('ZREM', KEYS[2], unpack(expired))
end
return {tostring(#expired)}
