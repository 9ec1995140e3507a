; Steps a linear congruential generator, and mixes its values into a sum.
@defreg "rSUM", 16
@defreg "rX", 17
@defreg "rI", 18
@defreg "rT", 19

        move    rSUM, 0
        move    rX, 1
        move    rI, 10000000
.loop
        mul     rX, 75
        add     rX, 74
        and     rX, 0xFFFF
        xor     rT, rX, 0x5555
        add     rSUM, rT
        sub     rSUM, rSUM, rI
        dbgt    rI, 1, .loop
        ret
