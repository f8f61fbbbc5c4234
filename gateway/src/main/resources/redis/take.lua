-- Takes tokens from a bucket. Answers how many there were to take.
-- KEYS: the bucket. ARGV: tokens a second, the bucket's size, how many are wanted.
local rate, size = tonumber(ARGV[1]), tonumber(ARGV[2])
local time = redis.call('TIME')
local now = time[1] * 1000 + time[2] / 1000
local bucket = redis.call('HMGET', KEYS[1], 'tokens', 'at')
local tokens = math.min(size, (tonumber(bucket[1]) or size) + math.max(0, now - (tonumber(bucket[2]) or now)) * rate / 1000)
local taken = math.min(math.floor(tokens), tonumber(ARGV[3]))
evenWhenFull('HDEL', KEYS[1])
redis.call('HSET', KEYS[1], 'tokens', tokens - taken, 'at', now)
redis.call('PEXPIRE', KEYS[1], math.ceil(size * 1000 / rate) + 1000)
return taken
