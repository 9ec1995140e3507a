-- Adler-32 over 4096 bytes, many times over: a walking pointer and two remainders.
local bytes, a, b = {}, 1, 0
for i = 1, 4096 do bytes[i] = (4097 - i) & 0xFF end
for _ = 1, 1500 do
  for i = 1, 4096 do
    a = (a + bytes[i]) % 65521
    b = (b + a) % 65521
  end
end
return b << 16 | a
