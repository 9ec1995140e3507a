; The 32nd Fibonacci number, by plain recursion: calls and the stack.
        move    r0, 32
        bsr     fibonacci
        move    r16, r0
        ret

fibonacci:
        bge     r0, 2, @+1
        ret
        push    r1, r2
        add     r1, r0, -2
        add     r0, -1
        bsr     fibonacci
        move    r2, r0
        move    r0, r1
        bsr     fibonacci
        add     r0, r2
        pop     r1, r2
        ret
