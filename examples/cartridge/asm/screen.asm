* Text and colour on the screen. X is the cursor.
        include coco.inc
        import  decimal
        export  clear,stripes,print,print_number

BLANK   equ     $60
BLOCK   equ     $8F             solid, in the first of eight colours
WIDTH   equ     4               of a number

        section code
clear   ldx     #SCREEN
        lda     #BLANK
fill@   sta     ,x+
        cmpx    #SCREEN+ROWS*COLUMNS
        blo     fill@
        rts

* Draws a row of colours.
stripes lda     #BLOCK
        ldb     #COLUMNS
cell@   sta     ,x+
        adda    #$10
        ora     #BLOCK
        decb
        bne     cell@
        rts

* Prints the string at U, which ends with a zero.
put@    ora     #$40            the video chip shows $20 to $3F in reverse
        sta     ,x+
print   lda     ,u+
        bne     put@
        rts

* Prints D, aligned to the right, and keeps it.
print_number
        pshs    d
        ldu     #digits+WIDTH
        clr     ,u
        jsr     decimal
        lda     #$20            a blank
pad@    cmpu    #digits
        bls     show@
        sta     ,-u
        bra     pad@
show@   bsr     print
        puls    d,pc

        section bss
        rmb     5-WIDTH         for a number too long to align
digits  rmb     WIDTH+1
