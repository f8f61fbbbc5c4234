-- Answers the size of a range of the principal index, then one page of it: each entry, a line feed, its hash as JSON.
-- KEYS: principal index, expiry index, prefix of session keys. ARGV: range from, range to, page from, page size.
local answer = {tostring(redis.call('ZLEXCOUNT', KEYS[1], ARGV[1], ARGV[2]))}
for _, entry in ipairs(redis.call('ZRANGEBYLEX', KEYS[1], ARGV[3], ARGV[2], 'LIMIT', 0, ARGV[4])) do
  local fields, hash = redis.call('HGETALL', KEYS[3] .. string.sub(entry, -22)), {}
  for i = 1, #fields, 2 do hash[fields[i]] = fields[i + 1] end
  answer[#answer + 1] = entry .. '\n' .. cjson.encode(hash)
end
return answer
