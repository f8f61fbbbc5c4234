-- Deletes some of the sessions in a range of the principal index. Answers how many.
-- KEYS: principal index, expiry index, prefix of session keys. ARGV: from, to, a handle to spare, how many at most.
local ended = 0
for _, entry in ipairs(redis.call('ZRANGEBYLEX', KEYS[1], ARGV[1], ARGV[2], 'LIMIT', 0, ARGV[4])) do
  local handle = string.sub(entry, -22)
  if handle ~= ARGV[3] then
    redis.call('DEL', KEYS[3] .. handle)
    redis.call('ZREM', KEYS[1], entry)
    redis.call('ZREM', KEYS[2], entry)
    ended = ended + 1
  end
end
return {tostring(ended)}
