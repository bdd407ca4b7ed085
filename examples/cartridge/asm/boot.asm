* Shows the primes below LIMIT.
        include coco.inc
        import  clear,stripes,print,print_number,sieve,is_prime
        export  start,idle

        section boot
start   orcc    #$50            nothing here wants an interrupt
        lds     #stack
        jsr     clear
        at      0,0
        jsr     stripes
        at      ROWS-1,0
        jsr     stripes
        at      2,4
        ldu     #title
        jsr     print
        ldd     #LIMIT
        jsr     print_number

        jsr     sieve
        at      4,0
        ldd     #2
next    jsr     is_prime
        bne     skip
        jsr     print_number
skip    addd    #1
        cmpd    #LIMIT
        blo     next
idle    bra     idle

        section data
title   fcn     "ALL THE PRIMES BELOW"

        section bss
        rmb     64
stack
