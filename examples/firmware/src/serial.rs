//! A serial port. What needs time to pass, like the wait in `getc`, is tested in `tests/serial.rs`.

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
        deny = "warnings",
        setup {
            const ACIA = 0xFF68;
            rom 0xFE00..0x10000;
            device ACIA..ACIA + 2;
        }
        test open_starts_from_garbage {
            cc = any();
            call open;
            assert byte[head] == byte[tail] && byte[head] < SIZE && byte[lost] == 0;
            assert byte[ACIA] == 0x95 && writes_only(head..ring, ACIA);
            assert !cc.i && keeps(b, x, y, u, dp, cc.f);
        }
        proof getc_takes_the_oldest {
            let oldest = any(0..SIZE);
            byte[tail] = oldest;
            byte[head] = (oldest + any(1..SIZE)) % SIZE;
            bytes[ring..ring + SIZE] = any();
            call getc;
            assert a == byte[ring + oldest] && byte[tail] == (oldest + 1) % SIZE;
            assert !cc.i && keeps(b, x, y, u, dp, cc.f) && writes_only(tail) && stack() <= 5;
        }
        proof the_handler_keeps_a_character_or_counts_it {
            let free = any(0..SIZE);
            let next = (free + 1) % SIZE;
            byte[head] = free; byte[tail] = any(0..SIZE);
            let losses = byte[lost];
            irq irq;
            if byte[ACIA] & FULL == 0 {
                assert writes_only(), "the interrupt is another device's";
            } else if next == byte[tail] {
                assert byte[lost] == (losses + 1) as u8 && writes_only(lost, ring + free);
            } else {
                assert byte[ring + free] == byte[ACIA + 1] && byte[head] == next;
                assert writes_only(head, ring + free);
            }
            assert keeps(d, x, y, u, dp, cc) && stack() == 12 && cycles <= 64;
        }
    }
}
