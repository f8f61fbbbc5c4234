-- Answers each session's hash as JSON.
-- KEYS: sessions.
local answer = {}
for i, key in ipairs(KEYS) do
  local fields, hash = redis.call('HGETALL', key), {}
  for j = 1, #fields, 2 do hash[fields[j]] = fields[j + 1] end
  answer[i] = cjson.encode(hash)
end
return answer
