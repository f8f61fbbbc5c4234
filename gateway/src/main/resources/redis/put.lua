-- Sets a field of a hash that must stay current even when Redis is full.
-- KEYS: the hash. ARGV: field, value.
evenWhenFull('HDEL', KEYS[1])
return redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
