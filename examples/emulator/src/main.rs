//! An emulator that embeds its monitor ROM, and traces it by symbol and source line.
//!
//! `cargo run -p emulator [COMMANDS]`

mod board;

use board::Board;

asm6809::asm6809! {
    mod monitor {
        file = "src/monitor.asm",
        origin = 0xFF00,
        // The hardware and the ROM take their addresses from the same constants.
        const STATUS = board::STATUS,
        const DATA = board::DATA,
        const POWER = board::POWER,
        const READY = board::READY,
        const RAM_END = board::RAM_END,
    }
}

/// Enters `inc $0010` and `rts`, calls them twice, and reads the result.
const DEMONSTRATION: &str = "W01000C W010110 W010239 G0100 G0100 R0010 Q";
const TRACED_STEPS: usize = 16;
const MOST_STEPS: usize = 1_000_000;

fn trace(pc: u16) {
    if let Some(symbol) = monitor::PROGRAM.symbol_at(pc) {
        println!("<{symbol}>");
    }
    match monitor::PROGRAM.line_at(pc) {
        Some(line) => println!("  {pc:04X}  {line}"),
        None => println!("  {pc:04X}  (in RAM)"),
    }
}

fn main() {
    let commands = std::env::args().nth(1).unwrap_or(DEMONSTRATION.to_owned());
    let (mut cpu, mut board) = (mc6809_core::Cpu::new(), Board::new(&monitor::PROGRAM, &commands));
    cpu.reset(&mut board);
    for step in 0..MOST_STEPS {
        let pc = cpu.registers().pc;
        if !board.is_on || (pc == monitor::sym::getc && board.input.is_empty()) {
            break;
        }
        if step < TRACED_STEPS {
            trace(pc);
        }
        cpu.step(&mut board);
    }
    println!("{}\n\n{} cycles", String::from_utf8_lossy(&board.output), cpu.cycles());
}
