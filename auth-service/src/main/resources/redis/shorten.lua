-- Makes the sessions in a range of the principal index end by a given time.
-- KEYS: principal index, expiry index, prefix of session keys. ARGV: from, to, not after.
local limit = tonumber(ARGV[3])
for _, entry in ipairs(redis.call('ZRANGEBYLEX', KEYS[1], ARGV[1], ARGV[2])) do
  local key = KEYS[3] .. string.sub(entry, -22)
  if (tonumber(redis.call('HGET', key, 'sessionAttr:notAfter')) or 0) > limit then
    redis.call('HSET', key, 'sessionAttr:notAfter', ARGV[3])
    if (tonumber(redis.call('ZSCORE', KEYS[2], entry)) or 0) > limit then
      redis.call('ZADD', KEYS[2], limit, entry)
      redis.call('PEXPIREAT', key, limit)
    end
  end
end
return {}
