//! Arithmetic. Each routine is position-independent.

asm6809::asm6809! {
    /// `div16` divides D by X, both unsigned. X gets the quotient, and D the remainder.
    pub mod divide {
        r#"
        div16   pshs    d,x             the dividend becomes the quotient, a bit at a time
                ldx     #16
                clra
                clrb
        bit@    lsl     1,s
                rol     ,s
                rolb
                rola
                bcs     fits@
                cmpd    2,s
                blo     next@
        fits@   subd    2,s
                inc     1,s
        next@   leax    -1,x
                bne     bit@
                ldx     ,s
                leas    4,s
                rts
        "#,
        test edges_of_both_operands {
            for top in [0, 1, 9, 10, 255, 256, 12345, 0x7FFF, 0x8000, 0xFFFE, 0xFFFF] {
                for bottom in [1, 2, 3, 10, 255, 256, 257, 0x7FFF, 0x8000, 0x8001, 0xFFFF] {
                    d = top; x = bottom;
                    call div16;
                    assert x == top / bottom && d == top % bottom;
                    assert cycles <= 900;
                }
            }
        }
        test every_byte_as_divisor {
            for bottom in 1..=255 {
                d = 54321; x = bottom;
                call div16;
                assert x * bottom + d == 54321 && d < bottom;
            }
        }
    }
}

asm6809::asm6809! {
    /// `crc16` adds the Y bytes at X to the CRC in D. The polynomial is $1021, as in XMODEM.
    pub mod crc {
        r#"
        crc16   leay    ,y
                beq     done@
        byte@   eora    ,x+
                pshs    x
                ldx     #8
        bit@    lslb
                rola
                bcc     next@
                eora    #$10
                eorb    #$21
        next@   leax    -1,x
                bne     bit@
                puls    x
                leay    -1,y
                bne     byte@
        done@   rts
        "#,
        test the_standard_check_values {
            bytes[0x1000] = b"123456789";
            d = 0; x = 0x1000; y = 9;
            call crc16;
            assert d == 0x31C3 && x == 0x1009;
            d = 0xFFFF; x = 0x1000; y = 9;
            call crc16;
            assert d == 0x29B1;
        }
        test every_byte_against_the_closed_form {
            for value in 0..=255 {
                byte[0x1000] = value; d = 0; x = 0x1000; y = 1;
                call crc16;
                let folded = value ^ value >> 4;
                assert d == (folded << 12 ^ folded << 5 ^ folded) as u16;
                assert cycles <= 200;
            }
        }
        test no_bytes_change_nothing { d = 0x1234; y = 0; call crc16; assert d == 0x1234; }
    }
}

asm6809::asm6809! {
    /// `decimal` writes D at X as five digits, and leaves X after them.
    pub mod decimal {
        r#"
        decimal pshs    u
                leau    powers,pcr
        place@  clr     ,x
        count@  inc     ,x
                subd    ,u
                bhs     count@
                addd    ,u++
                pshs    a
                lda     ,x
                adda    #'0-1
                sta     ,x+
                puls    a
                tst     1,u
                bne     place@
                addb    #'0
                stb     ,x+
                puls    u,pc
        powers  fdb     10000,1000,100,10,0
        "#,
        test every_digit_in_every_place {
            for power in [1, 10, 100, 1000, 10000] {
                for digit in 0..=9 {
                    for less in [0, 1] {
                        let n = (digit * power - less) as u16;
                        d = n; x = 0x1000;
                        call decimal;
                        for place in 0..5 { assert byte[0x1004 - place] == b'0' + n / 10.pow(place) % 10; }
                        assert x == 0x1005 && cycles <= 800;
                    }
                }
            }
        }
        test the_largest { d = 65535; x = 0x1000; call decimal; assert bytes[0x1000] == b"65535"; }
    }
}
