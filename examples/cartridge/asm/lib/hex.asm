* Writes B in hexadecimal before U, and leaves U at the first digit.
* The cartridge never calls it, so the linker leaves it out.
        section code
hex     export
hex     bsr     nibble
        lsrb
        lsrb
        lsrb
        lsrb
nibble  tfr     b,a
        anda    #$0F
        adda    #$90
        daa
        adca    #$40
        daa
        sta     ,-u
        rts
