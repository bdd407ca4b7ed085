//! Small routines at random, with branches, loops, stack traffic and indexed stores.

use std::ops::Range;

use asm6809_isa::cpu::Cpu;
use fastrand::Rng;

pub const ORIGIN: u16 = 0x4000;
/// The address of the variables, and of the bytes that X and Y point into.
pub const DATA: u16 = 0x0080;
pub const PORT: u16 = 0xFF40;
/// Three bytes that nothing sets.
pub const GARBAGE: u16 = 0x0300;

const PLAIN: &str = "\
    inca|deca|incb|decb|nega|negb|coma|comb|lsra|lsrb|asla|aslb|rola|rolb|rora|rorb|asra|tsta|\
    tstb|clra|clrb|mul|sex|daa|nop|exg a,b|tfr a,b|tfr b,a|tfr cc,b|adda #K|addb #K|adca #K|\
    sbcb #K|suba #K|anda #K|orb #K|eora #K|cmpa #K|cmpb #K|bita #K|addd #K|subd #K|cmpd #K|\
    adda V|addb V|subb V|cmpa V|eorb V|lda V|ldb V|sta V|stb V|std V|inc V|dec V|clr V|lsr V|\
    rol V|neg V|tst V|lda ,x|ldb N,x|sta ,x+|stb ,-y|std N,x|inc N,y|lda ,y+|leax N,x|leay N,y|\
    cmpx #$88|leau 1,u|leau -1,u|leau a,u|exg x,y|orcc #1|andcc #$FE|andb #7;sta b,x|\
    anda #3;inc a,y|andb #3;lda b,x|andb #7;abx|stb a,x|ldb a,y|andb #7;ldu #table;lda b,u|\
    sta L+1;L ldb #0|pshs a;addb ,s+|pshs b;cmpa ,s+";
const RARE: &str = "\
    pshs a|puls b|leas 1,s|sta d,x|lda d,y|sta d,x;inc V;lda d,x|puls u;pshs a;jmp ,u|tfr d,x|\
    rts|sta 2,s|sta code|swi|sta N,s|anda #3;nega;leas a,s;nega;leas a,s|\
    anda #1;adda #$5B;sta L;L nop";
const HD6309: &str = "\
    addr a,b|tfr a,e|addr e,b|incw|lsrd|negd|aim #K,V|eim #K,V|divd #3|divd V|muld #K|ldmd #1|\
    andb #3;clre;tfr b,f;tfm x+,y+|pshsw;incf;pulsw|ldbt a,1,2,$82|stbt a,1,2,$83|ldq V|stq V";
const CONDITIONS: [&str; 14] =
    ["eq", "ne", "cc", "cs", "mi", "pl", "hi", "ls", "ge", "lt", "gt", "le", "vc", "vs"];

/// Branches, loops and calls. `@` is a block, `%` a condition, `?` the next routine, and `<`, `=`
/// and `>` are labels.
const SHAPES: &str = "\
    lb% >;@;>|cmpa #K;lb% >;@;>|cmpb #K;lb% =;@;lbra >;=;@;>|bita #K;b% >;rts;>|\
    pshs a,x;@;puls a,x|pshs cc,b,u;@;puls cc,b,u|leas -2,s;std ,s;@;addb 1,s;leas 2,s|\
    pshs b;ldb #3;<;pshs b;@;puls b;decb;lbne <;puls b|\
    anda #3;inca;pshs a;<;@;dec ,s;lbne <;leas 1,s|<;pshs b;@;puls b;lsrb;lbne <|\
    andb #7;<;decb;lbmi >;pshs b;@;puls b;lb% <;inca;lbra <;>|<;@;deca;lb% <|\
    andb #3;pshs b;<;pshs a;decb;bpl <;=;puls a;incb;cmpb ,s;bne =;leas 1,s|\
    andb #1;aslb;ldu #<;jmp [b,u];<;fdb =,>;=;@;>|lbsr ?|lbsr ?";

/// What routines are made of. Each list has `|` between its choices.
struct Vocabulary {
    plain: &'static str,
    rare: &'static str,
    shapes: &'static str,
    variables: Range<u16>,
}

const COMPUTING: Vocabulary =
    Vocabulary { plain: PLAIN, rare: RARE, shapes: SHAPES, variables: DATA..DATA + 6 };

/// The bytes that the routines of [`pointer_routines`] name.
pub const SHARED: Range<u16> = 0x2000..0x2008;

/// Traffic between variables and pointers that may alias them, and calls into the variables.
const POINTING: Vocabulary = Vocabulary {
    plain: "lda ,x|lda ,x|ldb ,y|ldb N,x|ldd ,x|lda ,x+|sta ,x|sta ,x|stb ,y|std N,y|inc ,x|\
            clr ,y|lda V|lda V|ldb V|ldd V|sta V|stb V|inc V|inca|lda #K|exg a,b|exg x,y",
    rare: "leas -1,s;lda ,s+|jsr V|lda #$39;sta V|ldu #V;andb #1;lda b,u|ldu #V;andb #1;sta b,u",
    shapes: "tsta;lb% >;@;>|cmpb #K;lb% =;@;lbra >;=;@;>|pshs a,x;@;puls a,x|lbsr ?|lbsr ?|\
             ldu #2;<;@;leau -1,u;cmpu #0;lbne <|ldu #V;ldd ,u;bne >;jsr ,u;>|\
             ldu #V;ldb ,u;cmpb #$39;bne >;jsr ,u;>",
    variables: SHARED,
};

/// Where the input in A comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Feed {
    Any,
    Port,
    /// A mixture of 24 bits, which are too many to try.
    Garbage,
}

pub struct Routine {
    pub source: String,
    pub cpu: Cpu,
    pub feed: Feed,
    /// The greatest input in A, and in B.
    pub most: [u8; 2],
}

struct Writer {
    rng: Rng,
    cpu: Cpu,
    vocabulary: Vocabulary,
    lines: Vec<String>,
    labels: usize,
    /// The number of the routine being written. Each routine calls only those after it.
    subroutine: usize,
}

pub fn routine(seed: u64) -> Routine {
    let mut rng = Rng::with_seed(seed);
    let cpu = if rng.u8(..4) == 0 { Cpu::Hd6309 } else { Cpu::Mc6809 };
    let feed = [Feed::Any, Feed::Any, Feed::Port, Feed::Garbage][rng.usize(..4)];
    let most = [[3, 7, 15][rng.usize(..3)], rng.u8(..6)];
    let mut writer = Writer::new(rng, cpu, COMPUTING);
    writer.write(&format!("org {DATA}+3;fcb 0,0,0,0,0,0,0,0,0;org {ORIGIN};code equ *"));
    match feed {
        Feed::Any => {}
        Feed::Port => writer.write(&format!("lda {PORT}")),
        Feed::Garbage => writer.write(&format!("lda {GARBAGE};adda {GARBAGE}+1;eora {GARBAGE}+2")),
    }
    writer.write(&format!("anda #{};andcc #0", most[0]));
    writer.routines();
    writer.write("table fcb 3,0,255,1,128,7,2,64");
    Routine { source: writer.lines.join("\n"), cpu, feed, most }
}

/// The source of `routine0` to `routine2`, which use [`SHARED`] and whatever X and Y point at.
pub fn pointer_routines(rng: Rng) -> String {
    let mut writer = Writer::new(rng, Cpu::Mc6809, POINTING);
    writer.routines();
    writer.lines.join("\n")
}

impl Writer {
    fn new(rng: Rng, cpu: Cpu, vocabulary: Vocabulary) -> Self {
        Self { rng, cpu, vocabulary, lines: Vec::new(), labels: 0, subroutine: 0 }
    }

    fn routines(&mut self) {
        for subroutine in 0..3 {
            self.subroutine = subroutine;
            self.lines.push(format!("routine{subroutine}"));
            self.block(2 - subroutine);
            self.write("rts");
        }
    }

    /// Writes statements with `;` between them. K is a constant, N an offset, V a variable, L a
    /// label.
    fn write(&mut self, statements: &str) {
        let label = self.label();
        for statement in statements.split(';') {
            let constant = [0, 1, 2, 3, 5, 0x7F, 0x80, 0xFF, self.rng.u8(..)][self.rng.usize(..9)];
            let text = statement
                .replace('K', &constant.to_string())
                .replace('N', &self.rng.i8(-2..4).to_string())
                .replace('V', &self.rng.u16(self.vocabulary.variables.clone()).to_string())
                .replace('L', &label);
            let has_label = ["L ", "code ", "table "].iter().any(|it| statement.starts_with(it));
            self.lines.push(format!("{}{text}", if has_label { "" } else { " " }));
        }
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("place{}", self.labels)
    }

    fn pick(&mut self, choices: &'static str) -> &'static str {
        self.rng.choice(Vec::from_iter(choices.split('|'))).unwrap()
    }

    fn block(&mut self, depth: usize) {
        for _ in 0..self.rng.usize(1..=3 + depth) {
            let choices = match self.rng.u8(..40) {
                0 => self.vocabulary.rare,
                1..6 if self.cpu == Cpu::Hd6309 => HD6309,
                6..24 if depth > 0 => {
                    self.structure(depth - 1);
                    continue;
                }
                _ => self.vocabulary.plain,
            };
            let statements = self.pick(choices);
            self.write(statements);
        }
    }

    /// Writes a branch, a loop or a call, as [`SHAPES`] describes them.
    fn structure(&mut self, depth: usize) {
        let callee = format!("routine{}", self.subroutine + 1);
        let shape = self.pick(self.vocabulary.shapes).replace('?', &callee);
        let labels = ['<', '=', '>'].map(|sign| (sign, self.label()));
        for statement in shape.split(';') {
            let named = labels
                .iter()
                .fold(statement.to_owned(), |text, (sign, label)| text.replace(*sign, label));
            match statement {
                "@" => self.block(depth),
                "<" | "=" | ">" => self.lines.push(named),
                _ => {
                    let condition = CONDITIONS[self.rng.usize(..CONDITIONS.len())];
                    self.write(&named.replace('%', condition))
                }
            }
        }
    }
}
