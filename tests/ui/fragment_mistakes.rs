use asm6809::asm6809;

macro_rules! checked {
    ($counts:expr, $limit:expr, $empty:expr) => {
        asm6809! {
            mod code {
                "rts",
                test quoted { a = 1 + any($counts); assert a < $limit - 2; }
                test empty { rom $empty; }
            }
        }
    };
}
checked!(1..=32, 2 * 2 + 1, 5..5);

const _: &[u8] = &asm6809!("fcb X", define X = !0u64);
const _: &[u8] = &asm6809!("fcb X", const X = 1 2);
const _: &[u8] = &asm6809!("fcb X", const X =);

fn main() {}
