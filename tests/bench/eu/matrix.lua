-- Squares a 200 by 200 matrix, and sums the result.
local m, sum = {}, 0
for i = 1, 200 * 200 do m[i] = (i - 1) % 251 end
for i = 0, 199 do
  for j = 1, 200 do
    local row, column = i * 200, j
    for k = 1, 200 do
      sum = sum + m[row + k] * m[column]
      column = column + 200
    end
  end
end
return sum & 0xFFFFFFFF
