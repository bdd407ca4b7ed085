asm6809::asm6809! {
    mod code {
        "rts",
        test every_byte_is_tried { a = any(); assert a != 173; }
        test every_pair_if_there_are_runs { runs 1024; a = any(0..32); b = any(0..32); assert d != 0x1509; }
        test edges_are_combined { x = any(); y = any(); assert x != 0x8000 || y != 0xFF; }
        test neighbours { x = any(); y = any(); assert x < 0x101 || x > 0x7000 || y != x + 1; }
        test a_threshold { x = any(); y = any(); assert x < 12345; }
        test a_bit { x = any(); assert x & 0x0420 != 0x0420; }
        test towards_zero { let n = any(-30000..30000); assert n > -777; }
        test an_array { bytes[0x400..0x408] = any(); assert byte[0x405] < 100; }
        test far_into_an_array { bytes[0x400..0x440] = any(); assert byte[0x428] < 3 || byte[0x43F] < 4; }
        test a_long_array {
            bytes[0x400..0x500] = [7; 256]; bytes[0x500..0x600] = bytes[0x400]; byte[0x564] = 0;
            assert bytes[0x400..0x500] == bytes[0x500];
        }
    }
}

fn main() {}
