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
        deny = "warnings,untested",
        test any_two_words {
            let top = any(0..=0xFFFF);
            let bottom = any(1..=0xFFFF);
            d = top; x = bottom;
            call div16;
            assert x == top / bottom && d == top % bottom;
        }
        proof the_cost_for_all_words {
            call div16;
            assert keeps(y, u, dp) && writes_only() && stack() <= 6 && cycles <= 879;
        }
        proof a_tenth_of_every_word {
            let top = d;
            x = 10;
            call div16;
            assert x == top / 10 && d == top % 10;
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
        deny = "warnings,untested",
        test the_standard_check_values {
            bytes[0x1000] = b"123456789";
            d = 0; x = 0x1000; y = 9;
            call crc16;
            assert d == 0x31C3, "XMODEM's";
            d = 0xFFFF; x = 0x1000; y = 9;
            call crc16;
            assert d == 0x29B1, "CCITT's";
        }
        test any_bytes_against_the_closed_form {
            let length = any(0..=8);
            let mut crc = any(0..=0xFFFF);
            bytes[0x1000..0x1000 + length] = any();
            d = crc; x = 0x1000; y = length;
            call crc16;
            for index in 0..length {
                let mut folded = crc >> 8 ^ byte[0x1000 + index];
                folded ^= folded >> 4;
                crc = (crc << 8 ^ folded << 12 ^ folded << 5 ^ folded) as u16;
            }
            assert d == crc && x == 0x1000 + length;
        }
        proof the_cost_of_up_to_a_block {
            let length = any(0..=128);
            x = 0x1000; y = length;
            call crc16;
            assert keeps(u, dp) && writes_only() && stack() <= 4 && cycles <= 12 + 183 * length;
        }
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
        deny = "warnings,untested",
        proof every_word {
            let n = any(0..=0xFFFF);
            d = n; x = 0x1000;
            call decimal;
            for place in 0..5 { assert byte[0x1004 - place] == b'0' + n / 10.pow(place) % 10; }
            assert x == 0x1005 && writes_only(0x1000..0x1005);
            assert keeps(y, u, dp) && stack() <= 5 && cycles <= 769;
        }
    }
}
