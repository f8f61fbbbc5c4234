-- Answers a session's fields and values, if this server is known to hold every revocation. The made-up field 'indexed'
-- says that the session was found in the index.
-- KEYS: session, and optionally the principal index. ARGV: the nodes that are known to, the session's handle.
if not isAmong(ARGV[1]) then return redis.error_reply('RECOVERING from a restart or a failover') end
local fields = redis.call('HGETALL', KEYS[1])
for i = 1, KEYS[2] and #fields or 0, 2 do
  if fields[i] == 'sessionAttr:identity' then
    local readable, entry = pcall(function() return cjson.decode(fields[i + 1]).user .. '\t' .. ARGV[2] end)
    if readable and redis.call('ZSCORE', KEYS[2], entry) then
      table.insert(fields, 'indexed')
      table.insert(fields, '')
    end
  end
end
return fields
