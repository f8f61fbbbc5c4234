-- Sends each line of a file in turn as the Cookie header. Arguments: the file.
-- There is no response function: wrk would slow down to parse every answer for it.
local requests, turn = {}, 0

function init(args)
  for cookie in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format(nil, nil, {Cookie = cookie, Accept = 'application/json'})
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function done(summary)
  local e = summary.errors
  print(string.format('result %d %d %d', summary.requests, summary.duration,
    e.connect + e.read + e.write + e.status + e.timeout))
end
