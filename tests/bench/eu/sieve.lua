-- Counts the primes below 8192 with a flag for each number, many times over.
local flags, count = {}, 0
for _ = 1, 600 do
  for i = 1, 8191 do flags[i] = true end
  for i = 2, 8191 do
    if flags[i] then
      count = count + 1
      for j = i + i, 8191, i do flags[j] = false end
    end
  end
end
return count
