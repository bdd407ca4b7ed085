* Draws each scene in turn, for ever.
        include coco.inc
        import  start_clock,wait,scenes,scenes_end,fetch_scene,draw_surface
        export  start,shown

        section boot
start   orcc    #$50
        lds     #stack
        bsr     clear
        bsr     show_graphics
        jsr     start_clock
again   ldy     #scenes
next    jsr     fetch_scene
        jsr     draw_surface
shown   lda     #240
        jsr     wait
        bsr     clear
        cmpy    #scenes_end
        blo     next
        bra     again

show_graphics
        lda     #$F0            the finest mode, in green
        sta     PIA1+2
        ldd     #SCREEN/512*8+6 the SAM's ten bits: the page, then the mode
        ldx     #SAM_MODE
set_bit lsra
        rorb
        bcs     one
        sta     ,x
        bra     written
one     sta     1,x
written leax    2,x
        cmpx    #SAM_MODE+20
        blo     set_bit
        rts

* Leaves nothing on the screen but the banner.
clear   ldx     #SCREEN
        ldd     #0
wipe    std     ,x++
        cmpx    #SCREEN+PITCH*HEIGHT
        blo     wipe
        ldu     #banner
        ldx     #SCREEN+8*PITCH+1
row     ldb     #10
copy    lda     ,u+
        sta     ,x+
        decb
        bne     copy
        leax    PITCH-10,x
        cmpu    #banner+sizeof{BANNER}
        blo     row
        rts

        section data
banner  fcb     BANNER

        section bss
        rmb     48
stack
