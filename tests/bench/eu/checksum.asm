; Adler-32 over 4096 bytes, many times over: a walking pointer and two remainders.
@defreg "rB", 16
@defreg "rA", 17
@defreg "rP", 18
@defreg "rI", 19
@defreg "rT", 20
@defreg "rROUND", 21

        move    r0, 1
        move    r1, 4096
        move    r2, DATA_MEM | MEM_8BIT
        call    CALL_MAP_MEM
        move    rP, 1 << 24
        move    rI, 4096
.fill
        store   [rP]+, rI
        dbgt    rI, 1, .fill

        move    rA, 1
        move    rB, 0
        move    rROUND, 1500
.round
        move    rP, 1 << 24
        move    rI, 4096
.byte
        load    [rP]+, rT
        add     rA, rT
        mod     rA, 65521
        add     rB, rA
        mod     rB, 65521
        dbgt    rI, 1, .byte
        dbgt    rROUND, 1, .round
        asl     rB, 16
        or      rB, rA
        ret
