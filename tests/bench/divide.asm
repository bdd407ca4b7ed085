; X gets D / X, and D the remainder.
        org $1000
div16   pshs d,x
        ldx #16
        clra
        clrb
bit     lsl 1,s
        rol ,s
        rolb
        rola
        cmpd 2,s
        blo next
        subd 2,s
        inc 1,s
next    leax -1,x
        bne bit
        ldx ,s
        leas 4,s
        rts
