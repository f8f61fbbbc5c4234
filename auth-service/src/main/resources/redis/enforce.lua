-- Makes sessions end by a given time, where 0 deletes them. Answers the handles that were still on the old terms.
-- KEYS: prefixes of the session keys, the principal indexes and the expiry indexes. ARGV: handle and time of each.
local changed = {}
for i = 1, #ARGV, 2 do
  local key, limit = KEYS[1] .. ARGV[i], tonumber(ARGV[i + 1])
  local fields = redis.call('HMGET', key, 'sessionAttr:identity', 'sessionAttr:ended', 'sessionAttr:notAfter')
  local record = fields[1] or fields[2]
  local readable, entry, epoch = pcall(function()
    local identity = cjson.decode(record)
    return identity.user .. '\t' .. ARGV[i], string.format('%d', identity.epoch)
  end)
  if record and limit == 0 then
    redis.call('DEL', key)
    if readable then
      redis.call('ZREM', KEYS[2] .. epoch, entry)
      redis.call('ZREM', KEYS[3] .. epoch, entry)
    end
    if fields[1] then changed[#changed + 1] = ARGV[i] end
  elseif readable and (tonumber(fields[3]) or 0) > limit then
    redis.call('HSET', key, 'sessionAttr:notAfter', ARGV[i + 1])
    if (tonumber(redis.call('ZSCORE', KEYS[3] .. epoch, entry)) or 0) > limit then
      redis.call('ZADD', KEYS[3] .. epoch, ARGV[i + 1], entry)
      redis.call('PEXPIREAT', key, ARGV[i + 1])
    end
    changed[#changed + 1] = ARGV[i]
  end
end
return changed
