-- Answers a session's fields and values, if this server is known to hold every revocation.
-- KEYS: session. ARGV: the nodes that are.
if not isAmong(ARGV[1]) then return redis.error_reply('RECOVERING from a restart or a failover') end
return redis.call('HGETALL', KEYS[1])
