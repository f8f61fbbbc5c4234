-- Put in front of every script.

-- Names the history of this server's data. The name changes when Redis restarts and when a replica takes over, which
-- are the two ways for it to go back in time. A Redis that will not tell is 'unknown' for ever.
local function node()
  local info = redis.pcall('INFO', 'replication')
  if type(info) ~= 'string' then return 'unknown' end
  if string.find(info, 'role:slave', 1, true) then return 'replica' end
  return string.match(info, 'master_replid:(%x+)') or 'unknown'
end

local function isAmong(nodes)
  return nodes and string.find(nodes, node(), 1, true)
end

-- Whether this is the process that the Sentinels name; '' stands for a set-up without them.
local function isProcess(runId)
  return runId == '' or string.find(redis.call('INFO', 'server'), 'run_id:' .. runId, 1, true)
end

local function nowMillis()
  local time = redis.call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

-- A full Redis refuses a script only if its first write could take memory. This one takes none, and changes nothing.
local function evenWhenFull(deletion, key)
  redis.call(deletion, key, '0-1')
end

-- Adds a change to the feed, and answers the id of its entry.
local function append(feed, change)
  return redis.call('XADD', feed, 'MAXLEN', '~', 100000, '*', 'change', change)
end
