* Keeps time by the interrupt that comes with each frame. src/proofs.rs bounds its handler.
        include coco.inc
        export  start_clock,wait,tick,timer

        section bss
timer   rmb     1               the frames that are left

        section code
start_clock
        clr     timer
        lda     #$7E            JMP
        ldx     #tick
        sta     IRQ_JUMP
        stx     IRQ_JUMP+1
        ldd     #$3435          no interrupt for a line, and one for a frame
        sta     PIA0+1
        stb     PIA0+3
        andcc   #$EF
        rts

* Waits for A frames.
wait    sta     timer
sleep   cwai    #$EF
        tst     timer
        bne     sleep
        rts

tick    lda     PIA0+2          reading the port answers the interrupt
        lda     timer
        beq     idle
        dec     timer
idle    rti
