-- Replaces the identity of a session, unless that has ended in the meantime.
-- KEYS: the session. ARGV: the new identity.
if redis.call('HEXISTS', KEYS[1], 'sessionAttr:identity') == 1 then
  evenWhenFull('HDEL', KEYS[1])
  redis.call('HSET', KEYS[1], 'sessionAttr:identity', ARGV[1])
end
return {}
