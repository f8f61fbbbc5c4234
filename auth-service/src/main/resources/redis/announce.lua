-- Adds changes to the feed, and wakes the gateways unless the feed is busy, when they read it often anyway.
-- Answers the id of the last entry.
-- KEYS: feed. ARGV: the changes.
evenWhenFull('XDEL', KEYS[1])
local busy = #redis.call('XRANGE', KEYS[1], string.format('%.0f', nowMillis() - 100), '+', 'COUNT', 8) == 8
local id
for _, change in ipairs(ARGV) do id = append(KEYS[1], change) end
if not busy then redis.call('PUBLISH', KEYS[1], id) end
return {id}
