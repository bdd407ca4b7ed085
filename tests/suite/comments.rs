//! Comments for MAME's debugger. The checksums are from zlib.

use asm6809::{Build, Format};
use asm6809_tests::tools::{FileSet, words};

/// The address, the checksum and the text of each comment.
fn rows(xml: &str) -> Vec<(u16, &str, &str)> {
    let comments = xml.lines().filter_map(|line| line.strip_prefix("<comment address=\""));
    let rows = comments.map(|row| {
        let (address, rest) = row.split_once("\" color=\"16711680\" crc=\"").unwrap();
        let (crc, text) = rest.split_once("\">").unwrap();
        (address.parse().unwrap(), crc, text.strip_suffix("</comment>").unwrap())
    });
    rows.collect()
}

fn comments(build: &Build) -> String {
    build.assemble().unwrap().comments("coco2").unwrap()
}

#[test]
fn each_instruction_has_its_whole_line() {
    let source = "org 4096\ngo:\tlda #1 one\nfcb 7\nrmb 2\nasld\nphase 8\nrts";
    let xml = comments(Build::new().source(source).pragma("6809conv"));
    let expected = [
        (4096, "5B071DA4", "go: lda #1 one"),
        (4101, "B7B2364B", "asld"),
        (4102, "DD0216B9", "asld"),
        (8, "8D076785", "rts"),
    ];
    assert_eq!(rows(&xml), expected);
}

#[test]
fn code_at_one_address_is_told_apart_by_its_checksum() {
    let expected = [(0xC000, "21BB9EC5", "nop"), (0xC000, "8D076785", "rts")];
    let mut banked = Build::new();
    banked.source("section a\nnop\nsection b\nrts");
    banked.script("bank 0 C000 10\nsection a\nbank 1 C000 10\nsection b");
    assert_eq!(rows(&comments(&banked)), expected);
    let mut overlaid = Build::new();
    overlaid.source("org $C000\nnop\norg $C000\nrts").format(Format::Decb);
    assert_eq!(rows(&comments(&overlaid)), expected);
}

#[test]
fn source_stays_text() {
    let source = "lda #'< ]]></comment><!-- \"&amp;\" \u{1}\u{FFFF}\u{E9}";
    let xml = Build::new().source(source).assemble().unwrap().comments("\"><x").unwrap();
    let text =
        "lda #'&lt; ]]&gt;&lt;/comment&gt;&lt;!-- &quot;&amp;amp;&quot; \u{FFFD}\u{FFFD}\u{E9}";
    assert_eq!(rows(&xml)[0].2, text);
    assert!(xml.contains("<system name=\"&quot;&gt;&lt;x\">"));
}

#[test]
fn the_command_line_takes_the_system_from_the_name_of_the_file() {
    let files = FileSet::from([("a.asm".to_owned(), b" rts caf\xE9\n".to_vec())]);
    let outcome = crate::ours().run(&[words("lwasm --comments=dragon32.cmt a.asm")], &files);
    let xml = str::from_utf8(&outcome.written["dragon32.cmt"]).unwrap();
    assert!(xml.contains("<system name=\"dragon32\">\n<cpu tag=\":maincpu\">"));
    assert_eq!(rows(xml), [(0, "8D076785", "rts caf\u{FFFD}")]);
}

#[test]
fn an_object_has_none() {
    let object = Build::new().source("section code\nrts").format(Format::Obj).assemble().unwrap();
    assert!(object.comments("coco2").unwrap_err().to_string().contains("no addresses"));
}
