-- Counts the Collatz steps of every number up to 60000: division, and branches hard to predict.
local steps = 0
for start = 60000, 1, -1 do
  local n = start
  while n ~= 1 do
    steps = steps + 1
    if n % 2 == 0 then n = n // 2 else n = n * 3 + 1 end
  end
end
return steps
