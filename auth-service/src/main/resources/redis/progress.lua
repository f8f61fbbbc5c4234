-- Answers the id of the feed's last entry, and the last one that every gateway with a lease has applied.
-- KEYS: feed, leases, nodes. ARGV: the length of a lease in milliseconds.
local function parts(id)
  local millis, sequence = string.match(id, '(%d+)-(%d+)')
  return tonumber(millis), tonumber(sequence)
end
local now = nowMillis()
local first = redis.call('XRANGE', KEYS[1], '-', '+', 'COUNT', 1)[1]
if not first then return {'9223372036854775807-0', '0-0'} end
local last = redis.call('XREVRANGE', KEYS[1], '+', '-', 'COUNT', 1)[1][1]
-- A server that has just taken over may not know of the leases that the one before it gave. A feed younger than a lease
-- may follow a loss of data, and with it of leases that still run.
if not isAmong(redis.call('GET', KEYS[3])) or now - parts(first[1]) < tonumber(ARGV[1]) then return {last, '0-0'} end

local applied = last
local leases = redis.call('HGETALL', KEYS[2])
for i = 1, #leases, 2 do
  local expiry, position = string.match(leases[i + 1], '(%d+) (.+)')
  local millis, sequence = parts(position)
  local leastMillis, leastSequence = parts(applied)
  if tonumber(expiry) < now then
    redis.call('HDEL', KEYS[2], leases[i])
  elseif millis < leastMillis or (millis == leastMillis and sequence < leastSequence) then
    applied = position
  end
end
return {last, applied}
