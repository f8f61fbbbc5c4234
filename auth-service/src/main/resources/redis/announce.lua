-- Adds changes to the feed and wakes the gateways. Answers the id of the last entry.
-- KEYS: feed. ARGV: the changes.
local id
for _, change in ipairs(ARGV) do
  id = redis.call('XADD', KEYS[1], 'MAXLEN', '~', 10000, '*', 'change', change)
end
redis.call('PUBLISH', KEYS[1], id)
return {id}
