-- Makes sessions end by a given time, where 0 deletes them. Answers '' for each that needed nothing. For the others it
-- answers whether they were still on the old terms, and if their identity is readable, its epoch and user, after tabs.
-- KEYS: sessions. ARGV: the time for each.
local answer = {}
for i, key in ipairs(KEYS) do
  local limit = tonumber(ARGV[i])
  local fields = redis.call('HMGET', key, 'sessionAttr:identity', 'sessionAttr:ended', 'sessionAttr:notAfter')
  local record = fields[1] or fields[2]
  answer[i] = ''
  if record and (limit == 0 or (tonumber(fields[3]) or 0) > limit) then
    if limit == 0 then
      redis.call('DEL', key)
    else
      evenWhenFull('HDEL', key)
      redis.call('HSET', key, 'sessionAttr:notAfter', ARGV[i])
      if nowMillis() + redis.call('PTTL', key) > limit then redis.call('PEXPIREAT', key, ARGV[i]) end
    end
    local readable, owner = pcall(function()
      local identity = cjson.decode(record)
      return string.format('\t%d\t', identity.epoch) .. identity.user
    end)
    answer[i] = (fields[1] and 'true' or 'false') .. (readable and owner or '')
  end
end
return answer
