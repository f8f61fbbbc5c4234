-- Checks, raises or clears a count of failures. Answers the milliseconds left of a delay, and the count before the call.
-- KEYS: the count. ARGV: 'check', 'fail' or 'clear'; failures before the first delay; the first and the longest delay;
-- how long failures are remembered; whether each failure starts that time again.
local now = nowMillis()
local state = redis.call('HMGET', KEYS[1], 'failures', 'until')
local failures, wait = tonumber(state[1]) or 0, math.max(0, (tonumber(state[2]) or 0) - now)

if wait == 0 and ARGV[1] == 'clear' and failures > 0 then
  redis.call('DEL', KEYS[1])
elseif wait == 0 and ARGV[1] == 'fail' then
  -- Uncounted failures would allow unlimited guessing.
  evenWhenFull('HDEL', KEYS[1])
  local over = failures + 1 - tonumber(ARGV[2])
  local delay = over < 0 and 0 or math.min(ARGV[3] * 2 ^ math.min(over, 20), tonumber(ARGV[4]))
  redis.call('HSET', KEYS[1], 'failures', failures + 1, 'until', now + delay)
  local memory = (failures == 0 or ARGV[6] == 'true') and tonumber(ARGV[5]) or redis.call('PTTL', KEYS[1])
  redis.call('PEXPIRE', KEYS[1], math.max(memory, delay, 1))
end
return {tostring(wait), tostring(failures)}
