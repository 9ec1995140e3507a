; Sorts 6000 scattered numbers, and gives a sum that depends on their order.
@defreg "rSUM", 16
@defreg "rLIST", 17
@defreg "rI", 18
@defreg "rJ", 19
@defreg "rKEY", 20
@defreg "rT", 21
@defreg "rK", 22

        move    r0, 1
        move    r1, 6001
        move    r2, DATA_MEM | MEM_32BIT
        call    CALL_MAP_MEM
        move    rLIST, 1 << 24
        move    rT, 1
        move    rI, 1
.fill
        mul     rT, 75
        add     rT, 74
        mod     rT, 65537
        store   [rLIST, rI], rT
        add     rI, 1
        ble     rI, 6000, .fill

        move    rI, 2
.insert
        load    [rLIST, rI], rKEY
        add     rJ, rI, -1
.shift
        blt     rJ, 1, .place
        load    [rLIST, rJ], rT
        ble     rT, rKEY, .place
        add     rK, rJ, 1
        store   [rLIST, rK], rT
        add     rJ, -1
        bra     .shift
.place
        add     rK, rJ, 1
        store   [rLIST, rK], rKEY
        add     rI, 1
        ble     rI, 6000, .insert

        move    rSUM, 0
        move    rI, 6000
.sum
        load    [rLIST, rI], rT
        madd    rSUM, rT, rI
        dbgt    rI, 1, .sum
        ret
