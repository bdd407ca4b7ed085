* The sieve of Eratosthenes.
        export  sieve,is_prime

        section code
* Marks every composite number below LIMIT. Changes D and X.
sieve   ldx     #marks
wipe    clr     ,x+
        cmpx    #marks+LIMIT
        blo     wipe
        ldd     #2
factor  ldx     #marks
        leax    d,x
        bra     step
mark    stb     ,x              any factor will do as a mark
step    leax    d,x
        cmpx    #marks+LIMIT
        blo     mark
        incb
        cmpb    #32
        blo     factor
        rts

        ifgt    LIMIT-32*32
        error   the sieve tries only factors below 32
        endc

* Sets Z if D is prime.
is_prime
        pshs    x
        ldx     #marks
        tst     d,x
        puls    x,pc

        section bss
marks   rmb     LIMIT
