-- Lowers the score of an entry in each index to a time, where 0 removes the entry.
-- KEYS: indexes. ARGV: for each, the time, a space and the entry.
local answer = {}
for i, key in ipairs(KEYS) do
  local limit, entry = string.match(ARGV[i], '^(%d+) (.*)$')
  if limit == '0' then
    answer[i] = redis.call('ZREM', key, entry)
  else
    evenWhenFull('ZREM', key)
    answer[i] = redis.call('ZADD', key, 'XX', 'LT', limit, entry)
  end
end
return answer
