//! The versions of BASIC, and the tokens that each has for its keywords.

use std::sync::LazyLock;

use crate::output::media::Dos;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basic {
    Color,
    Extended,
    Disk,
    SuperExtended,
    Dragon,
    DragonDos,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BasicToken {
    /// The token of a statement or an operator.
    Statement(u8),
    /// The token of a function. It is stored after a byte $FF.
    Function(u8),
}

// These tokens are the same in every version.
pub const REM: BasicToken = BasicToken::Statement(0x82);
pub const APOSTROPHE: BasicToken = BasicToken::Statement(0x83);
pub const ELSE: BasicToken = BasicToken::Statement(0x84);
pub const DATA: BasicToken = BasicToken::Statement(0x86);
pub const PRINT: BasicToken = BasicToken::Statement(0x87);

type Dictionary = Vec<(&'static str, BasicToken)>;

/// The keywords that one ROM adds. Each list has the token of its first word, and the rest count up
/// from that.
struct Rom {
    statements: (u8, &'static str),
    functions: (u8, &'static str),
}

const COLOR: Rom = Rom {
    statements: (
        0x80,
        "FOR GO REM ' ELSE IF DATA PRINT ON INPUT END NEXT DIM READ RUN RESTORE RETURN STOP POKE \
         CONT LIST CLEAR NEW CLOAD CSAVE OPEN CLOSE LLIST SET RESET CLS MOTOR SOUND AUDIO EXEC \
         SKIPF TAB( TO SUB THEN NOT STEP OFF + - * / ^ AND OR > = <",
    ),
    functions: (
        0x80,
        "SGN INT ABS USR RND SIN PEEK LEN STR$ VAL ASC CHR$ EOF JOYSTK LEFT$ RIGHT$ MID$ POINT \
         INKEY$ MEM",
    ),
};

const EXTENDED: Rom = Rom {
    statements: (
        0xB5,
        "DEL EDIT TRON TROFF DEF LET LINE PCLS PSET PRESET SCREEN PCLEAR COLOR CIRCLE PAINT GET \
         PUT DRAW PCOPY PMODE PLAY DLOAD RENUM FN USING",
    ),
    functions: (0x94, "ATN COS TAN EXP FIX LOG POS SQR HEX$ VARPTR INSTR TIMER PPOINT STRING$"),
};

const DISK: Rom = Rom {
    statements: (
        0xCE,
        "DIR DRIVE FIELD FILES KILL LOAD LSET MERGE RENAME RSET SAVE WRITE VERIFY UNLOAD DSKINI \
         BACKUP COPY DSKI$ DSKO$ DOS",
    ),
    functions: (0xA2, "CVN FREE LOC LOF MKN$ AS"),
};

const SUPER_EXTENDED: Rom = Rom {
    statements: (
        0xE2,
        "WIDTH PALETTE HSCREEN LPOKE HCLS HCOLOR HPAINT HCIRCLE HLINE HGET HPUT HBUFF HPRINT ERR \
         BRK LOCATE HSTAT HSET HRESET HDRAW CMP RGB ATTR",
    ),
    functions: (0xA9, "LPEEK BUTTON HPOINT ERNO ERLIN"),
};

const DRAGON: Rom = Rom {
    statements: (
        0x80,
        "FOR GO REM ' ELSE IF DATA PRINT ON INPUT END NEXT DIM READ LET RUN RESTORE RETURN STOP \
         POKE CONT LIST CLEAR NEW DEF CLOAD CSAVE OPEN CLOSE LLIST SET RESET CLS MOTOR SOUND AUDIO \
         EXEC SKIPF DEL EDIT TRON TROFF LINE PCLS PSET PRESET SCREEN PCLEAR COLOR CIRCLE PAINT GET \
         PUT DRAW PCOPY PMODE PLAY DLOAD RENUM TAB( TO SUB FN THEN NOT STEP OFF + - * / ^ AND OR > \
         = < USING",
    ),
    functions: (
        0x80,
        "SGN INT ABS POS RND SQR LOG EXP SIN COS TAN ATN PEEK LEN STR$ VAL ASC CHR$ EOF JOYSTK FIX \
         HEX$ LEFT$ RIGHT$ MID$ POINT INKEY$ MEM VARPTR INSTR TIMER PPOINT STRING$ USR",
    ),
};

const DRAGON_DOS: Rom = Rom {
    statements: (
        0xCE,
        "AUTO BACKUP BEEP BOOT CHAIN COPY CREATE DIR DRIVE DSKINIT FREAD FWRITE ERROR KILL LOAD \
         MERGE PROTECT WAIT RENAME SAVE SREAD SWRITE VERIFY FROM FLREAD SWAP",
    ),
    functions: (0xA2, "LOF FREE ERL ERR HIMEM LOC FRE$"),
};

impl Basic {
    pub const ALL: [Self; 6] = [
        Self::Color,
        Self::Extended,
        Self::Disk,
        Self::SuperExtended,
        Self::Dragon,
        Self::DragonDos,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Color => "color",
            Self::Extended => "extended",
            Self::Disk => "disk",
            Self::SuperExtended => "super",
            Self::Dragon => "dragon",
            Self::DragonDos => "dragondos",
        }
    }

    /// The disk system of the same family of machines.
    pub(super) fn dos(self) -> Dos {
        match self {
            Self::Color | Self::Extended | Self::Disk | Self::SuperExtended => Dos::DiskBasic,
            Self::Dragon | Self::DragonDos => Dos::DragonDos,
        }
    }

    /// Where a program lies in a machine that has just been switched on.
    pub(super) fn program_start(self) -> u16 {
        match self {
            Self::Color => 0x0601,
            Self::Extended | Self::Dragon => 0x1E01,
            Self::Disk | Self::SuperExtended => 0x2601,
            Self::DragonDos => 0x2401,
        }
    }

    /// The keywords in the order in which the machine tries them. The first that fits wins.
    pub(super) fn dictionary(self) -> &'static Dictionary {
        static DICTIONARIES: LazyLock<[Dictionary; Basic::ALL.len()]> =
            LazyLock::new(|| Basic::ALL.map(|basic| dictionary_of(basic.roms())));
        &DICTIONARIES[self as usize]
    }

    fn roms(self) -> &'static [Rom] {
        match self {
            Self::Color => &[COLOR],
            Self::Extended => &[COLOR, EXTENDED],
            Self::Disk => &[COLOR, EXTENDED, DISK],
            Self::SuperExtended => &[COLOR, EXTENDED, DISK, SUPER_EXTENDED],
            Self::Dragon => &[DRAGON],
            Self::DragonDos => &[DRAGON, DRAGON_DOS],
        }
    }
}

fn dictionary_of(roms: &[Rom]) -> Dictionary {
    let entries = |(first, words): (u8, &'static str), token: fn(u8) -> BasicToken| {
        words.split(' ').zip((first..=0xFF).map(token))
    };
    let statements = roms.iter().flat_map(|rom| entries(rom.statements, BasicToken::Statement));
    let functions = roms.iter().flat_map(|rom| entries(rom.functions, BasicToken::Function));
    statements.chain(functions).collect()
}
