//! A serial port. It needs a device to be tested, so its tests are in `tests/serial.rs`.

/// The address of the MC6850's status and control register. Its data register follows.
pub const ACIA: u16 = 0xFF68;

asm6809::asm6809! {
    /// Receives by interrupt. `open` starts it, and `getc` waits for a character and gives it in A.
    pub mod driver {
        r#"
        FULL    equ     $01             in the status: a character has arrived
        SIZE    equ     16              a power of two

                org     $0020
        head    rmb     1               where the interrupt writes next
        tail    rmb     1               where getc reads next
        lost    rmb     1               how many characters found no room
        ring    rmb     SIZE

                org     $FE00
        open    clr     head
                clr     tail
                clr     lost
                lda     #$03            reset
                sta     ACIA
                lda     #$95            8N1, clock/16, interrupt on receiving
                sta     ACIA
                andcc   #$EF
                rts

        getc    pshs    b,x
        look@   orcc    #$10            so that none can arrive between the look and the wait
                ldb     tail
                cmpb    head
                bne     take@
                cwai    #$EF
                bra     look@
        take@   ldx     #ring
                lda     b,x
                incb
                andb    #SIZE-1
                stb     tail
                andcc   #$EF
                puls    b,x,pc

        irq     lda     ACIA
                bita    #FULL
                beq     done@
                lda     ACIA+1
                ldb     head
                ldx     #ring
                sta     b,x
                incb
                andb    #SIZE-1
                cmpb    tail
                beq     full@
                stb     head
        done@   rti
        full@   inc     lost
                rti

                org     $FFF8
                fdb     irq
        "#,
        const ACIA = ACIA,
    }
}
