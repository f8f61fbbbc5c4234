-- Acknowledges a position in the feed and takes a lease. Answers 'end' or, if further entries wait, 'more'; then the id
-- of the last entry read, and every change up to it. Answers 'replica' or 'unchecked' if it may lack a revocation.
-- KEYS: feed, leases, nodes. ARGV: the gateway's id, its position, the length of a lease in milliseconds, the run id
-- of the master that the Sentinels name.
if not isProcess(ARGV[4]) or not isAmong(redis.call('GET', KEYS[3])) then
  return {node() == 'replica' and 'replica' or 'unchecked'}
end
evenWhenFull('HDEL', KEYS[2])
local expiry = string.format('%.0f', nowMillis() + ARGV[3])
local most = 2000
local entries = redis.call('XRANGE', KEYS[1], ARGV[2], '+', 'COUNT', most)
-- A position that is gone means a new gateway, a trimmed feed, or a Redis that has lost data.
if #entries == 0 or entries[1][1] ~= ARGV[2] then
  redis.call('HSET', KEYS[2], ARGV[1], expiry .. ' 0-0')
  local last = redis.call('XREVRANGE', KEYS[1], '+', '-', 'COUNT', 1)[1]
  return {'end', last and last[1] or append(KEYS[1], 'EVERYTHING '), 'EVERYTHING '}
end
redis.call('HSET', KEYS[2], ARGV[1], expiry .. ' ' .. ARGV[2])
local answer = {#entries == most and 'more' or 'end', entries[#entries][1]}
for i = 2, #entries do answer[i + 1] = entries[i][2][2] end
return answer
