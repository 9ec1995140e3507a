; Squares a 200 by 200 matrix, and sums the result.
@defreg "rSUM", 16
@defreg "rM", 17
@defreg "rI", 18
@defreg "rJ", 19
@defreg "rK", 20
@defreg "rA", 21
@defreg "rB", 22
@defreg "rROW", 23
@defreg "rCOLUMN", 24

        move    r0, 1
        move    r1, 200 * 200
        move    r2, DATA_MEM | MEM_16BIT
        call    CALL_MAP_MEM
        move    rM, 1 << 24
        move    rI, 0
.fill
        mod     rA, rI, 251
        store   [rM, rI], rA
        add     rI, 1
        blt     rI, 200 * 200, .fill

        move    rSUM, 0
        move    rI, 0
.row
        move    rJ, 0
.column
        mul     rROW, rI, 200
        add     rROW, rM
        add     rCOLUMN, rM, rJ
        move    rK, 0
.term
        load    [rROW, rK], rA
        load    [rCOLUMN], rB
        madd    rSUM, rA, rB
        add     rCOLUMN, 200
        add     rK, 1
        blt     rK, 200, .term
        add     rJ, 1
        blt     rJ, 200, .column
        add     rI, 1
        blt     rI, 200, .row
        ret
