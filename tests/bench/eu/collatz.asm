; Counts the Collatz steps of every number up to 60000: division, and branches hard to predict.
@defreg "rSTEPS", 16
@defreg "rSTART", 17
@defreg "rN", 18
@defreg "rT", 19

        move    rSTEPS, 0
        move    rSTART, 60000
.start
        move    rN, rSTART
.step
        beq     rN, 1, .next
        add     rSTEPS, 1
        mod     rT, rN, 2
        bne     rT, .odd
        div     rN, 2
        bra     .step
.odd
        mul     rN, 3
        add     rN, 1
        bra     .step
.next
        dbgt    rSTART, 1, .start
        ret
