//! Programs that range over the language, and that LWASM should accept.
//!
//! They keep clear of what `docs/differences.md` lists, where we do not follow LWASM.

use fastrand::Rng;

use super::instruction::{Values, indexed, instruction, memory};
use super::pick;

const EQUATES: usize = 6;
const EDGES: [i32; 16] = [0, 1, 2, 15, 16, 17, -1, -16, -17, 100, 127, 128, -128, -129, 255, 256];
const PRAGMAS: [&str; 8] = [
    "noforwardrefmax",
    "noforwardrefmax",
    "autobranchlength",
    "noindex0tonone",
    "pcaspcr",
    "cescapes",
    "symbolnocase",
    "condundefzero",
];
const FORMATS: [&str; 10] =
    ["raw", "raw", "decb", "decb", "obj", "obj", "srec", "ihex", "hex", "basic"];

pub struct Program {
    /// A command line that reads `a.asm` and writes `out`.
    pub command: String,
    pub source: String,
}

struct Writer {
    rng: Rng,
    lines: Vec<String>,
    /// Statement `n` has the label `Ln`.
    current: usize,
    count: usize,
    is_6309: bool,
    is_object: bool,
    page: u16,
    pragmas: Vec<&'static str>,
}

pub fn program(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let format = pick(&mut rng, &FORMATS);
    let pragmas = PRAGMAS.into_iter().filter(|_| rng.u8(..4) == 0).collect();
    let (count, is_6309) = (rng.usize(5..60), rng.bool());
    let mut writer = Writer {
        rng,
        lines: Vec::new(),
        current: 0,
        count,
        is_6309,
        is_object: format == "obj",
        page: 0,
        pragmas,
    };
    writer.whole();
    writer.lines.extend((format != "ihex").then(|| " end L0".to_owned()));
    let cpu = if is_6309 { "-3" } else { "-9" };
    Program {
        command: format!("lwasm {cpu} --format={format} -o out a.asm"),
        source: writer.lines.join("\n") + "\n",
    }
}

impl Writer {
    fn whole(&mut self) {
        self.lines.extend(self.pragmas.iter().map(|name| format!(" pragma {name}")));
        self.lines
            .push("pair macro\nm@ fcb \\1\n ifgt \\#-1\n fdb \\2\n endc\n bra m@\n endm".into());
        self.lines.push("rec struct\nkey rmb 1\nval rmd 3\n endstruct\nV set 1".into());
        let early = self.rng.usize(..=EQUATES);
        self.equates(0..early);
        let page = if self.is_object { 0 } else { pick(&mut self.rng, &[0, 0, 0x10, 0x40]) };
        self.page = page;
        self.lines.push(match self.is_object {
            true => "far import\n section code\nL1 export".into(),
            false => format!(
                " org {}\n setdp {page}",
                page * 256 + pick(&mut self.rng, &[0, 0xC0, 0x200])
            ),
        });
        for current in 0..self.count {
            self.current = current;
            let statement = self.statement();
            let comment = pick(&mut self.rng, &["", "", "", " ; note", "\tnote, with words"]);
            self.lines.push(format!(
                "L{current}{} {statement}{comment}",
                pick(&mut self.rng, &["", ":"])
            ));
        }
        self.lines.push(format!(
            "L{} rts{}",
            self.count,
            if self.is_object { "\n endsection" } else { "" }
        ));
        self.equates(early..EQUATES);
    }

    fn equates(&mut self, numbers: std::ops::Range<usize>) {
        for number in numbers {
            self.lines.push(format!("K{number} equ {}", pick(&mut self.rng, &EDGES)));
        }
    }

    fn statement(&mut self) -> String {
        let (is_6309, count) = (self.is_6309, self.rng.u8(1..30));
        match self.rng.u8(..32) {
            0 => format!("fcb {},{}", self.byte(), self.byte()),
            1 => format!("fdb {},{}", self.word(), self.word()),
            2 => format!("fqb {}", self.constant(3)),
            3 => {
                let text = pick(&mut self.rng, &["/a b;c/", "\"x\\ty\"", "'Q'"]);
                format!("{} {text}", pick(&mut self.rng, &["fcc", "fcn", "fcs"]))
            }
            4 => format!("{} {count}", pick(&mut self.rng, &["zmb", "rmb", "fill $AA,"]))
                .replace(", ", ","),
            5 => format!("pair {},{}", self.rng.u8(..), self.word()),
            6 => format!("nop\nV set (V*3+{count})%200\n fcb V"),
            7 => {
                let test = pick(&mut self.rng, &["ifeq", "ifne", "ifgt", "ifge", "iflt", "ifle"]);
                let (value, then, otherwise) =
                    (self.constant(2), instruction(self, is_6309), instruction(self, is_6309));
                format!("nop\n {test} {value}\n {then}\n else\n {otherwise}\n endc")
            }
            8 => "bne a@\na@ leax rec.val,x\n ldb #sizeof{rec}\n\n nop".to_owned(),
            9 if self.is_object => format!(
                "lbra {}\n section {}",
                self.label(),
                pick(&mut self.rng, &["code", "more"])
            ),
            9 => format!("ldd #{}-{}", self.label(), self.label()),
            10..=13 => format!("lda {}", memory(self, is_6309)),
            14..=16 => format!("leax {}", indexed(self, is_6309)),
            17 | 18 => format!("lbne {}", self.label()),
            _ => instruction(self, is_6309),
        }
    }

    /// An expression that is known at once.
    fn constant(&mut self, depth: u8) -> String {
        let number = self.rng.u8(..);
        match self.rng.u8(..if depth == 0 { 7 } else { 16 }) {
            0 => format!("${number:X}"),
            1 => format!("%{number:b}"),
            2 => format!("@{number:o}"),
            3 => format!("0x{number:x}"),
            4 => format!("'{}", self.rng.uppercase()),
            5 | 6 => number.to_string(),
            7 => format!("({})", self.constant(depth - 1)),
            8 => format!("{}({})", pick(&mut self.rng, &["-", "~", "^"]), self.constant(depth - 1)),
            9 => format!(
                "({}){}{}",
                self.constant(depth - 1),
                pick(&mut self.rng, &["/", "%", "\\"]),
                number % 7 + 2
            ),
            _ => {
                let operator = pick(
                    &mut self.rng,
                    &["+", "-", "*", "&", "|", "!", "^", "&&", "||", "==", "<>", "<", ">"],
                );
                format!("{}{operator}{}", self.constant(depth - 1), self.constant(depth - 1))
            }
        }
    }
}

impl Values for Writer {
    fn rng(&mut self) -> &mut Rng {
        &mut self.rng
    }

    fn byte(&mut self) -> String {
        match self.rng.u8(..4) {
            0 => self.rng.i16(-128..256).to_string(),
            1 => format!("({}/256)&$FF", self.label()),
            2 => format!("K{}&255", self.rng.usize(..EQUATES)),
            _ => format!("({})&$FF", self.constant(2)),
        }
    }

    fn word(&mut self) -> String {
        match self.rng.u8(..5) {
            0 => format!("${:X}", self.rng.u16(..)),
            1 => format!("{}+{}", self.label(), self.rng.u8(..)),
            2 if self.is_object => format!("far+{}", self.rng.u8(..)),
            2 => "(*+2)".to_owned(),
            _ => format!("({})&$FFFF", self.constant(3)),
        }
    }

    fn offset(&mut self) -> String {
        match self.rng.bool() {
            true => pick(&mut self.rng, &EDGES).to_string(),
            false => format!("K{}", self.rng.usize(..EQUATES)),
        }
    }

    fn direct(&mut self) -> u16 {
        self.page * 256 + self.rng.u16(..256)
    }

    fn label(&mut self) -> String {
        format!("L{}", self.rng.usize(..=self.count))
    }

    fn near_label(&mut self) -> String {
        match self.is_object {
            true => format!("L{}", self.current),
            false => format!(
                "L{}",
                self.rng.usize(self.current.saturating_sub(3)..=self.count.min(self.current + 3))
            ),
        }
    }
}
