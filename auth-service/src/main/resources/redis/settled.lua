-- Answers the gateways that hold a lease and have not yet applied a feed entry.
-- KEYS: feed, leases, nodes. ARGV: the entry's id, the length of a lease in milliseconds.
local function parts(id)
  local millis, sequence = string.match(id, '(%d+)-(%d+)')
  return tonumber(millis), tonumber(sequence)
end

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- A server that has just taken over may not know of the leases that the one before it gave.
if not isAmong(redis.call('GET', KEYS[3])) then return {'unknown'} end

-- A feed younger than a lease may follow a loss of data, and with it of leases that still run.
local first = redis.call('XRANGE', KEYS[1], '-', '+', 'COUNT', 1)[1]
if not first or now - parts(first[1]) < tonumber(ARGV[2]) then return {'unknown'} end

local millis, sequence = parts(ARGV[1])
local behind = {}
local leases = redis.call('HGETALL', KEYS[2])
for i = 1, #leases, 2 do
  local expiry, position = string.match(leases[i + 1], '(%d+) (.+)')
  local seenMillis, seenSequence = parts(position)
  if tonumber(expiry) < now then
    redis.call('HDEL', KEYS[2], leases[i])
  elseif seenMillis < millis or (seenMillis == millis and seenSequence < sequence) then
    behind[#behind + 1] = leases[i]
  end
end
return behind
