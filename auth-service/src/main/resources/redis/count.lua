-- Counts within a fixed window. Answers the count, and the milliseconds left of the window.
-- KEYS: the count. ARGV: the window in milliseconds.
local count = redis.call('INCR', KEYS[1])
if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
return {tostring(count), tostring(redis.call('PTTL', KEYS[1]))}
