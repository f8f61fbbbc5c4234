-- Answers the handle and idle seconds of each of these sessions that exists, and if asked makes them unusable. What
-- is left stays indexed until enforce.lua runs, so that a call which fails in between finds it again when repeated.
-- KEYS: prefix of session keys. ARGV: whether to end them ('true' or 'false'), then handles.
local found = {}
for i = 2, #ARGV do
  local key = KEYS[1] .. ARGV[i]
  local fields = redis.call('HMGET', key, 'maxInactiveInterval', 'sessionAttr:identity')
  if tonumber(fields[1]) then found[#found + 1] = ARGV[i] .. ' ' .. string.format('%d', fields[1]) end
  if fields[2] and ARGV[1] == 'true' then
    redis.call('HSET', key, 'sessionAttr:ended', fields[2])
    redis.call('HDEL', key, 'sessionAttr:identity', 'sessionAttr:notAfter', 'lastAccessedTime')
  end
end
return found
