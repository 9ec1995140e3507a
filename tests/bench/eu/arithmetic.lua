-- Steps a linear congruential generator, and mixes its values into a sum.
local sum, x = 0, 1
for i = 10000000, 1, -1 do
  x = (x * 75 + 74) & 0xFFFF
  sum = sum + (x ~ 0x5555) - i
end
return sum & 0xFFFFFFFF
