-- Acknowledges a position in the feed and takes a lease. Answers the id of the last entry, then every change up to it.
-- Answers nothing while this server may lack a revocation.
-- KEYS: feed, leases, nodes. ARGV: the gateway's id, its position, the length of a lease in milliseconds, the run id
-- of the master that the Sentinels name.
if not isProcess(ARGV[4]) or not isAmong(redis.call('GET', KEYS[3])) then return {} end
local time = redis.call('TIME')
local expiry = string.format('%.0f', time[1] * 1000 + math.floor(time[2] / 1000) + ARGV[3])

local most = 2000
local entries = redis.call('XRANGE', KEYS[1], ARGV[2], '+', 'COUNT', most)
-- A position that is gone means a new gateway, a trimmed feed, or a Redis that has lost data.
if #entries == 0 or #entries == most or entries[1][1] ~= ARGV[2] then
  redis.call('HSET', KEYS[2], ARGV[1], expiry .. ' 0-0')
  local last = redis.call('XREVRANGE', KEYS[1], '+', '-', 'COUNT', 1)[1]
  return {last and last[1] or redis.call('XADD', KEYS[1], '*', 'change', 'EVERYTHING '), 'EVERYTHING '}
end

redis.call('HSET', KEYS[2], ARGV[1], expiry .. ' ' .. ARGV[2])
local answer = {entries[#entries][1]}
for i = 2, #entries do answer[i] = entries[i][2][2] end
return answer
