* Writes D in decimal before U, and leaves U at the first digit.
        section code
decimal export
decimal pshs    x
digit   ldx     #-1
tens    leax    1,x
        subd    #10
        bhs     tens
        addb    #10+'0
        stb     ,-u
        tfr     x,d
        leax    ,x
        bne     digit
        puls    x,pc
