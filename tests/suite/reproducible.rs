//! No path of the building machine reaches a binary.

use std::fs;

use asm6809_isa::base::source::portable;

use crate::user_crate::Crate;

#[test]
fn a_program_names_its_files_without_their_whole_paths() {
    let outside = tempfile::tempdir().unwrap();
    fs::write(outside.path().join("far.inc"), " fcb 5\n").unwrap();
    let dependency = Crate::new("portable-bios", "[dependencies]\nasm6809.path = PATH");
    dependency.write(
        "src/lib.rs",
        r#"asm6809::asm6809! { pub mod bios { "fcb 1" } }
        #[macro_export] macro_rules! stub {
            () => { asm6809::asm6809! { mod stub { "fcb 1" } } };
        }"#,
    );
    let user = Crate::new(
        "portable",
        "[dependencies]\nasm6809.path = PATH\nportable-bios.path = '../portable-bios'\n\
         [build-dependencies]\nasm6809 = { path = PATH, features = ['build'] }",
    );
    user.write("asm/a.asm", " fcb 1\n include deep/b.inc\n include c.inc\n include far.inc\n");
    user.write("asm/deep/b.inc", " fcb 2\n");
    user.write("defs/c.inc", " fcb 3\n");
    let far = outside.path();
    user.write(
        "build.rs",
        format!(
            r#"fn main() {{
                let [root, out] =
                    ["CARGO_MANIFEST_DIR", "OUT_DIR"].map(|name| std::env::var(name).unwrap());
                std::fs::write(format!("{{out}}/made.asm"), " fcb 4").unwrap();
                asm6809::Build::new()
                    .file(format!("{{root}}/asm/a.asm")).file(format!("{{out}}/made.asm"))
                    .source(format!("includebin1: includebin \"{{out}}/made.asm\",0,1"))
                    .include(format!("{{root}}/defs")).include({far:?}).compile("rom").unwrap();
            }}"#
        ),
    );
    user.write(
        "src/main.rs",
        format!(
            r#"mod built {{ include!(concat!(env!("OUT_DIR"), "/rom.rs")); }}
            asm6809::asm6809! {{ mod called {{
                file = concat!(env!("CARGO_MANIFEST_DIR"), "/asm/a.asm"),
                file = concat!(env!("OUT_DIR"), "/made.asm"),
                concat!("includebin1: includebin ", env!("OUT_DIR"), "/made.asm,0,1"),
                include = concat!(env!("CARGO_MANIFEST_DIR"), "/defs"), include = {far:?},
            }} }}
            portable_bios::stub!();
            fn main() {{
                let bios = portable_bios::bios::PROGRAM;
                for program in [built::PROGRAM, called::PROGRAM, bios, stub::PROGRAM] {{
                    let lines = (0..).map_while(|address| program.line_at(address));
                    lines.for_each(|line| println!("{{line}}"));
                }}
            }}"#
        ),
    );
    let files = "asm/a.asm:1  fcb 1\nasm/deep/b.inc:1  fcb 2\ndefs/c.inc:1  fcb 3\n\
                 .../far.inc:1  fcb 5\n$OUT_DIR/made.asm:1  fcb 4\n";
    user.assert_prints(&format!(
        "{files}<source 1>:1  includebin1: includebin ...\n{files}src/main.rs:5  includebin1: includebin ...\n\
         portable-bios/src/lib.rs:1  fcb 1\nportable-bios/src/lib.rs:3  fcb 1\n"
    ));
}

#[test]
fn a_test_finds_a_file_again_by_its_portable_name() {
    let package = portable::Package::current();
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let made = tempfile::NamedTempFile::new_in(env!("OUT_DIR")).unwrap();
    for (path, start) in [
        (root.join("fixtures/greet.asm"), "fixtures/greet.asm"),
        (root.with_file_name("README.md"), "../README.md"),
        (root.with_file_name("isa").join("src/lib.rs"), "isa/src/lib.rs"),
        (made.path().to_owned(), "$OUT_DIR/"),
    ] {
        let name = package.portable_name(path.to_str().unwrap());
        assert!(name.starts_with(start), "{name}");
        let found = portable::locate(&name).unwrap();
        assert_eq!(found.canonicalize().unwrap(), path.canonicalize().unwrap());
    }
}
