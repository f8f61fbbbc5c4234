-- Declares that these masters hold every revocation, and has the gateways read everything again.
-- KEYS: nodes, feed. ARGV: the masters.
if isAmong(ARGV[1]) and redis.call('GET', KEYS[1]) ~= ARGV[1] then
  evenWhenFull('XDEL', KEYS[2])
  redis.call('SET', KEYS[1], ARGV[1])
  redis.call('PUBLISH', KEYS[2], append(KEYS[2], 'EVERYTHING '))
end
return {}
