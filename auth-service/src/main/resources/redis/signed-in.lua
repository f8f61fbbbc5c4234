-- Answers the usernames that have an entry in the principal index.
-- KEYS: principal index. ARGV: usernames.
local found = {}
for _, user in ipairs(ARGV) do
  if redis.call('ZLEXCOUNT', KEYS[1], '[' .. user .. '\t', '(' .. user .. '\n') > 0 then found[#found + 1] = user end
end
return found
