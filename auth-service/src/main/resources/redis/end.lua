-- Deletes some of an epoch's sessions. Answers how many.
-- KEYS: principal index, expiry index, prefix of session keys. ARGV: how many at most.
local entries = redis.call('ZRANGE', KEYS[1], 0, ARGV[1] - 1)
for _, entry in ipairs(entries) do
  redis.call('DEL', KEYS[3] .. string.sub(entry, -22))
  redis.call('ZREM', KEYS[1], entry)
  redis.call('ZREM', KEYS[2], entry)
end
return {tostring(#entries)}
