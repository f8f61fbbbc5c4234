-- Answers for how many seconds a stale copy of each session could live, or '' if it does not exist, and if asked makes
-- it unusable. What is left stays indexed until enforce.lua runs, so that a call which fails in between finds it again.
-- KEYS: sessions. ARGV: for each, whether to end it ('true' or 'false').
local answer, now = {}, nowMillis()
for i, key in ipairs(KEYS) do
  local fields = redis.call('HMGET', key, 'maxInactiveInterval', 'sessionAttr:identity', 'sessionAttr:notAfter')
  local idle, left = tonumber(fields[1]), ((tonumber(fields[3]) or math.huge) - now) / 1000
  answer[i] = idle and string.format('%d', math.max(0, math.min(idle, left))) or ''
  if fields[2] and ARGV[i] == 'true' then
    redis.call('HDEL', key, 'sessionAttr:identity', 'sessionAttr:notAfter', 'lastAccessedTime')
    redis.call('HSET', key, 'sessionAttr:ended', fields[2])
  end
end
return answer
