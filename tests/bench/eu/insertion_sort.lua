-- Sorts 6000 scattered numbers, and gives a sum that depends on their order.
local list, x = {}, 1
for i = 1, 6000 do
  x = (x * 75 + 74) % 65537
  list[i] = x
end

for i = 2, 6000 do
  local key, j = list[i], i - 1
  while j >= 1 do
    local item = list[j]
    if item <= key then break end
    list[j + 1] = item
    j = j - 1
  end
  list[j + 1] = key
end

local sum = 0
for i = 6000, 1, -1 do sum = sum + list[i] * i end
return sum & 0xFFFFFFFF
