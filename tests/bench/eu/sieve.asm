; Counts the primes below 8192 with a flag for each number, many times over.
@defreg "rCOUNT", 16
@defreg "rFLAGS", 17
@defreg "rI", 18
@defreg "rJ", 19
@defreg "rT", 20
@defreg "rZERO", 21
@defreg "rONE", 22
@defreg "rROUND", 23

        move    r0, 1
        move    r1, 8192
        move    r2, DATA_MEM | MEM_8BIT
        call    CALL_MAP_MEM
        move    rFLAGS, 1 << 24
        move    rZERO, 0
        move    rONE, 1
        move    rCOUNT, 0
        move    rROUND, 600
.round
        move    rI, 0
.fill
        store   [rFLAGS, rI], rONE
        add     rI, 1
        blt     rI, 8192, .fill
        move    rI, 2
.candidate
        load    [rFLAGS, rI], rT
        beq     rT, .next
        add     rCOUNT, 1
        add     rJ, rI, rI
        bge     rJ, 8192, .next
.strike
        store   [rFLAGS, rJ], rZERO
        add     rJ, rI
        blt     rJ, 8192, .strike
.next
        add     rI, 1
        blt     rI, 8192, .candidate
        dbgt    rROUND, 1, .round
        ret
