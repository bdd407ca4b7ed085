* A monitor. Each command is a letter and hexadecimal digits:
*   Raaaa    read a byte          Waaaabb  write one
*   Gaaaa    call a routine       Q        switch off
* STATUS, DATA, POWER, READY and RAM_END come from Rust.

reset   lds     #RAM_END
prompt  ldx     #greeting
        bsr     puts
        bsr     getc
        ldx     #commands
find    cmpa    ,x+
        beq     found
        leax    2,x
        tst     ,x
        bne     find
unknown lda     #'?
        bsr     putc
        bra     reset
found   jsr     [,x]
        bra     prompt

commands
        fcb     'R
        fdb     read
        fcb     'W
        fdb     write
        fcb     'G
        fdb     go
        fcb     'Q
        fdb     quit
        fcb     0
greeting
        fcb     10
        fcn     "> "

read    bsr     get_word
        lda     #'=
        bsr     putc
        lda     ,x
        lsra
        lsra
        lsra
        lsra
        bsr     put_digit
        lda     ,x
put_digit
        anda    #$0F
        adda    #$90
        daa
        adca    #$40
        daa
putc    sta     DATA
        rts

write   bsr     get_word
        bsr     get_byte
        sta     ,x
        rts

go      bsr     get_word
        jmp     ,x

quit    clr     POWER
        bra     quit

* Prints the string at X.
more@   bsr     putc
puts    lda     ,x+
        bne     more@
        rts

* Waits for a character other than a blank, and echoes it.
getc    lda     STATUS
        bita    #READY
        beq     getc
        lda     DATA
        cmpa    #$20
        bls     getc
        bra     putc

get_word
        bsr     get_byte
        tfr     a,b
        bsr     get_byte
        exg     a,b
        tfr     d,x
        rts

get_byte
        bsr     get_digit
        lsla
        lsla
        lsla
        lsla
        pshs    a
        bsr     get_digit
        ora     ,s+
        rts

get_digit
        bsr     getc
        suba    #'0
        cmpa    #9
        bls     done@
        suba    #'A-'0
        cmpa    #5
        lbhi    unknown
        adda    #10
done@   rts

        org     $FFFE
        fdb     reset
