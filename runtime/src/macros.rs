//! The macros. Each passes `$crate` on, so that the dependency may have any name.

/// Assembles LWASM source at compile time.
///
/// As an expression it is a `[u8; N]`. The source is strings of one or more lines, or bare lines:
///
/// ```
/// use asm6809::asm6809;
///
/// const ANSWER: [u8; 3] = asm6809!("lda #$42", "rts");
/// const DELAY: &[u8] = &asm6809! {
///     wait:   leax -1,x       // Rust comments work here
///             bne wait
///             rts
/// };
/// assert_eq!(ANSWER, [0x86, 0x42, 0x39]);
/// assert_eq!(DELAY, [0x30, 0x1F, 0x26, 0xFC, 0x39]);
/// ```
///
/// Rust must be able to lex bare lines, and it cannot lex `$1E` or `'"`. Strings take any source.
///
/// As an item it is a module of constants:
///
/// ```
/// const SCREEN: u16 = 0x0400;
///
/// asm6809::asm6809! {
///     /// Clears the text screen.
///     pub mod cls {
///         r#"
///                 org $4000
///         start   ldx #SCREEN
///                 lda #$60
///         loop    sta ,x+
///                 cmpx #SCREEN+512
///                 bne loop
///                 rts
///                 end start
///         "#,
///         const SCREEN = SCREEN,
///     }
/// }
///
/// assert_eq!(cls::BYTES[..3], [0x8E, 0x04, 0x00]);
/// assert_eq!((cls::ORIGIN, cls::END, cls::ENTRY), (0x4000, 0x400D, 0x4000));
/// assert_eq!(cls::sym::r#loop, 0x4005);
/// ```
///
/// # Arguments
///
/// | Argument | Meaning |
/// | --- | --- |
/// | `"text"`, `{ bare lines }`, `file = "path"` | Source, joined in order. Paths start at the crate's root. |
/// | `include = "dir"` | Adds to the include path. |
/// | `cpu = 6809` or `6309` | The default is 6809. |
/// | `pragma = "a,b"` | Sets pragmas. |
/// | `allow = "a,b"` | Drops the warnings of these names. |
/// | `warn = "a,b"` | Turns on warnings that are off by default. |
/// | `deny = "a,b"` | Makes errors of these warnings. `"warnings"` is all that are on. |
/// | `define NAME = 5` | A symbol known while assembling: conditions and sizes may use it. `define NAME` gives it 1. |
/// | `const NAME = EXPR` | A symbol whose value is any Rust constant integer. rustc fills it in. |
/// | `const NAME: [u8; N] = EXPR` | A Rust array, which `fcb NAME` emits; `[u16; N]` for `fdb`. |
/// | `origin = EXPR` | Where source without an ORG starts: a literal or a Rust constant. |
/// | `format = image` | The default is memory from the lowest address to the highest. Also `raw`, `decb`, `obj`, `srec` and the rest. |
/// | `size = N`, `fill = 0xFF` | Pads the output to a size; the byte for padding and gaps. |
/// | `test NAME { ... }` | Runs the code while compiling. A false `assert` fails the build. |
/// | `setup { ... }` | Statements that run before each test. |
/// | `#[cfg(...)] ARGUMENT` | Any of these, or a statement of a test, counts only if the condition holds. |
///
/// Wherever a string goes, so do `concat!`, `stringify!` and `env!` of literals.
///
/// # The module
///
/// | Item | Meaning |
/// | --- | --- |
/// | `BYTES: [u8; N]` | The output, in the chosen format. |
/// | `ORIGIN`, `END`, `ENTRY: u16` | The lowest address, the first free one, and where execution starts. |
/// | `sym::NAME` | Each global symbol: a `u16`, or an `i32` if it is beyond 16 bits. |
/// | `PROGRAM` | A [`Program`](crate::Program). |
///
/// With `format = obj` there are no addresses yet. The module has `BYTES`, `SECTIONS` (of
/// [`Section`](crate::Section)), `EXPORTS` (of [`Export`](crate::Export)) and `IMPORTS` (of `&str`).
#[macro_export]
macro_rules! asm6809 {
    ($($input:tt)*) => {
        $crate::__private::asm6809! { $crate [] { $($input)* } }
    };
}

/// Assembles units and links them with objects and libraries, at compile time.
///
/// ```
/// asm6809::link6809! {
///     pub mod rom {
///         unit { "section code", "putc import", "start: export", "start: jmp putc" },
///         unit { "section code", "putc export", "putc rts" },
///         script { "section code load C000" },
///         size = 8, fill = 0xFF,
///     }
/// }
///
/// assert_eq!(rom::BYTES, [0x7E, 0xC0, 0x03, 0x39, 0xFF, 0xFF, 0xFF, 0xFF]);
/// assert_eq!(rom::sym::putc, 0xC003);
/// ```
///
/// It takes every argument of [`asm6809!`] and gives the same items, with the exported symbols in
/// `sym`. These arguments are its own:
///
/// | Argument | Meaning |
/// | --- | --- |
/// | `unit { ... }` | Source for one object. It may have its own `include`, `cpu`, `pragma`, `allow`, `warn`, `deny` and `define`. |
/// | `object = "path"` | An LWOBJ16 object, or an LWAR archive to be linked whole. |
/// | `library = "path"` | An archive whose members are pulled in on demand. |
/// | `script { ... }` | A link script: strings, or `file = "path"`. |
#[macro_export]
macro_rules! link6809 {
    ($($input:tt)*) => {
        $crate::__private::link6809! { $crate [] { $($input)* } }
    };
}
