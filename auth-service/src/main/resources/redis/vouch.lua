-- Declares that these masters hold every revocation, and has the gateways read everything again.
-- KEYS: nodes, feed. ARGV: the masters.
if isAmong(ARGV[1]) and redis.call('GET', KEYS[1]) ~= ARGV[1] then
  redis.call('SET', KEYS[1], ARGV[1])
  redis.call('PUBLISH', KEYS[2], redis.call('XADD', KEYS[2], 'MAXLEN', '~', 10000, '*', 'change', 'EVERYTHING '))
end
return {}
