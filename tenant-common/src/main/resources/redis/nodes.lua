-- Answers the masters that are known to hold every revocation, or nothing unless this is the Sentinels' master.
-- KEYS: nodes. ARGV: the run id of the master that the Sentinels name.
if not isProcess(ARGV[1]) then return {} end
return {redis.call('GET', KEYS[1]) or '', node()}
