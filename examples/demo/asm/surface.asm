* Draws a surface as slices, from the front to the back, leaving out what is hidden.
        include coco.inc
        import  heights
        export  draw_surface

SLICES  equ     32
SPACING equ     2*RADIUS/SLICES
FRONT   equ     HEIGHT-6        the row of the nearest slice

        section bss
horizon rmb     256             for each column, the highest row that has been drawn
slice   rmb     1
depth   rmb     2               the square of the slice's distance from the middle
across  rmb     1               from -RADIUS to RADIUS
last    rmb     1               the row of the point before

        section code
* Keeps Y.
draw_surface
        ldx     #horizon
        ldd     #HEIGHT*256
flatten sta     ,x+
        decb
        bne     flatten
        clr     slice
next_slice
        lda     slice
        ldb     #SPACING
        mul
        subb    #RADIUS-SPACING/2
        bsr     square
        std     depth
        lda     #-RADIUS
        sta     across
        bsr     project
        sta     last
next_point
        bsr     project
        ldb     last
        sta     last
        pshs    b
        cmpa    ,s+             join it to the point before
        beq     joined
        blo     rising
        exg     a,b
        inca
        bra     joined
rising  decb
joined  bsr     stroke
        inc     across
        lda     across
        cmpa    #RADIUS
        ble     next_point
        inc     slice
        lda     slice
        cmpa    #SLICES
        blo     next_slice
        rts

* D = the square of B, which is signed.
square  tstb
        bpl     positive
        negb
positive
        tfr     b,a
        mul
        rts

* A = the row of the present point. Each slice is four rows above the one before.
project ldb     across
        bsr     square
        addd    depth
        lsra
        rorb
        lsra
        rorb
        lsra
        rorb
        lsra
        rorb
        ldx     #heights
        leax    d,x
        lda     slice
        lsla
        lsla
        adda    ,x
        nega
        adda    #FRONT
        rts

* Draws from row A down to row B, as far as that is above the horizon, and raises the horizon.
* Each slice is two columns to the right of the one before.
stroke  pshs    a,b
        ldb     slice
        lslb
        addb    across
        addb    #RADIUS
        pshs    b               the column, the top and the bottom are now on the stack
        ldx     #horizon
        abx
        cmpa    ,x
        bhs     done
        ldb     ,x
        sta     ,x
        decb
        cmpb    2,s
        bhs     clipped
        stb     2,s
clipped ldb     #PITCH
        mul
        addd    #SCREEN
        tfr     d,x
        ldb     ,s
        lsrb
        lsrb
        lsrb
        abx
        ldb     ,s
        andb    #7
        ldu     #pixels
        leau    b,u
        ldb     2,s
        subb    1,s
dot     lda     ,x
        ora     ,u
        sta     ,x
        leax    PITCH,x
        subb    #1
        bcc     dot
done    leas    3,s
        rts

        section data
pixels  fcb     $80,$40,$20,$10,$08,$04,$02,$01
