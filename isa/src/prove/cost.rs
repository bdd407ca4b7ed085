//! What each kind of work is charged to the budget of a proof or a test.
//!
//! A budget counts work and not time, so that every build gives the same verdict. These costs
//! therefore decide whether a user's proof or test compiles, and a higher one can break a build.
//! `tests/fixtures/work.txt` records what each fixture takes.
//!
//! A proof is charged in units of about ten nanoseconds of an unoptimised build. A few trivial
//! items, such as one comparison in a search of a list, cost one unit and have no entry here.

// Circuits and values.

/// Making a gate or a bit of input, or finding that an equal gate exists.
pub const GATE: u64 = 30;
/// Simulating one gate again after a sample has changed.
pub const RESAMPLED_GATE: u64 = 3;
/// Making a word of wires, or finding that an equal word exists.
pub const WORD: u64 = 70;
/// One bit of a sum or of a partial product, on top of its gates.
pub const ADDER_BIT: u64 = 8;
/// Turning an integer into a bit vector, on top of [`BLASTED_BIT`].
pub const BLASTED_INTEGER: u64 = 60;
/// Each bit of the vector that an integer is turned into.
pub const BLASTED_BIT: u64 = 8;
/// One entry of a truth table, on top of its gates.
pub const TRUTH_TABLE_ENTRY: u64 = 400;
/// Each node that a count may consist of, when the count is compared with a constant.
pub const COUNT_NODE: u64 = 30;
/// Visiting a node with one threshold in that comparison.
pub const COUNT_THRESHOLD: u64 = 90;

// Queries.

/// Visiting one gate while a path condition is split into its conjuncts.
pub const CONJUNCT: u64 = 20;
/// Starting to extract a cone of influence.
pub const CONE: u64 = 100;
/// Each gate of a cone of influence.
pub const CONE_GATE: u64 = 20;
/// Each gate in one block of an exhaustive simulation, on top of [`SIMULATED_QUAD`].
pub const SIMULATED_GATE: u64 = 3;
/// Simulating one gate for four words of 128 cases.
pub const SIMULATED_QUAD: u64 = 2;
/// Noting one value that an address takes in a word of simulated cases.
pub const SIMULATED_VALUE: u64 = 50;
/// Setting up the small circuit in which the range of a checked pointer is found.
pub const CHECKED_RANGE: u64 = 3000;

// The SAT solver, which counts steps.

/// Encoding one gate as clauses.
pub const SAT_GATE: u64 = 90;
/// One step of the solver. Visiting a clause, or one literal in conflict analysis, is a step.
pub const SAT_STEP: u64 = 3;
/// The steps for propagating one literal, on top of the clauses that watch it.
pub const SAT_STEPS_PER_PROPAGATION: u64 = 3;
/// How many literals are passed in one step of the search for a new watched literal.
pub const SAT_LITERALS_PER_STEP: u64 = 8;
/// The steps for one resolution in conflict analysis, on top of its literals.
pub const SAT_STEPS_PER_RESOLUTION: u64 = 5;
/// The steps for each variable that a conflict bumps, and each literal of the learned clause.
pub const SAT_STEPS_PER_LEARNED_LITERAL: u64 = 8;

// Symbolic execution.

/// Executing one instruction on one state.
pub const STEP: u64 = 250;
/// Decoding an instruction that is not in the cache.
pub const FETCH: u64 = 500;
/// Forking a state at a branch of the program.
pub const BRANCH_FORK: u64 = 500;
/// Merging two states, on top of their gates and their memory.
pub const MERGE: u64 = 600;
/// Each assumption that is passed on the way back to where two path conditions forked.
pub const JOINED_ASSUMPTION: u64 = 4;
/// Sorting one state into a group of states to merge.
pub const GROUPED_STATE: u64 = 40;
/// Comparing two states of the worklist, on top of [`COMPARED_CALL_SITE`].
pub const STATE_COMPARISON: u64 = 40;
/// Each call that a state is within, in that comparison.
pub const COMPARED_CALL_SITE: u64 = 10;
/// Each instruction, whenever the order of instructions is computed again.
pub const RANKED_INSTRUCTION: u64 = 150;

// Symbolic memory.

/// Reading or writing the byte at one known address, or forgetting one range of ports.
pub const MEMORY_BYTE: u64 = 60;
/// A store through a pointer that has too many values to follow.
pub const CLOBBER: u64 = 600;
/// Each byte of the locals that `leas -n,s` makes.
pub const LOCAL_BYTE: u64 = 15;
/// Each entry of the access log that a read or a write is compared with.
pub const LOGGED_BYTE: u64 = 25;
/// Merging one inner node of two tries of bytes.
pub const TRIE_MERGE: u64 = 180;
/// Comparing one inner node of two tries of bytes.
pub const TRIE_COMPARISON: u64 = 60;
/// Checking an address against one range of ROM, of ports or of unresolved bytes.
pub const ADDRESS_RANGE: u64 = 15;
/// Searching all of memory for the bytes that wait for a Rust constant.
pub const UNRESOLVED_SCAN: u64 = 0x1_0000;

// The statements of a proof.

/// Starting a pass on a fresh machine.
pub const PASS: u64 = 15_000;
/// One statement, or one iteration of a `for`.
pub const STATEMENT: u64 = 25;
/// One node of an expression.
pub const EXPRESSION: u64 = 15;
/// Forking a state at an `if` or a `for`.
pub const STATEMENT_FORK: u64 = 500;
/// Each byte that `keeps` checks, and each write or pair of a write and a range in `writes_only`.
pub const CLAIMED_BYTE: u64 = 50;
/// One `rom`, `device`, `const` or `bank`.
pub const LAYOUT: u64 = 4000;
/// Each change of the base memory so far, whenever the stack is placed clear of its ranges again.
pub const EARLIER_LAYOUT: u64 = 150;
/// Each byte that one of those statements covers or patches.
pub const LAYOUT_BYTE: u64 = 4;
/// Each written address that one of those statements has to look through.
pub const WRITTEN_ADDRESS: u64 = 32;
/// Each cycle of a replayed counterexample that turns out not to fail.
pub const REPLAYED_CYCLE: u64 = 20;

// Tests. These are in cycles of the emulated processor, which take about as long.

/// Making the machine for one run.
pub const TEST_MACHINE: u64 = 1000;
/// One statement, or one iteration of a `for`.
pub const TEST_STATEMENT: u64 = 4;
/// Drawing one input.
pub const TEST_DRAW: u64 = 8;
/// Copying all of memory for a `keeps`, or mapping in a bank.
pub const TEST_MEMORY_COPY: u64 = 500;
/// Each change of layout so far, whenever the stack is placed clear of its ranges again.
pub const TEST_EARLIER_LAYOUT: u64 = 50;
/// How many bytes of a list count as one cycle.
pub const TEST_BYTES_PER_CYCLE: u64 = 4;

// Tests and proofs.

/// Patching one operand, byte or line for a `const` or a `bank` counts as this many bytes.
pub const BYTES_PER_PATCH: u64 = 16;

/// The time that the parts of a test take in an unoptimised build.
pub mod nanoseconds {
    /// One cycle of the costs of tests above, for statements, machines and layouts.
    pub const CYCLE: u64 = 10;
    /// One node of an expression.
    pub const EXPRESSION: u64 = 50;
    /// One operator with an operand that is beyond an `i64`.
    pub const WIDE_OPERATION: u64 = 600;
    /// One operation of the processor on a value with unset bits.
    pub const PARTIAL_OPERATION: u64 = 150;
    /// Drawing one input.
    pub const DRAW: u64 = 150;
    /// Each byte of a list or of a patch, and each write that `writes_only` checks.
    pub const BYTE: u64 = 70;
    /// Each byte that a `rom`, a `device` or a `keeps` passes over.
    pub const PASSED_BYTE: u64 = 8;
    /// Each byte that `keeps` cannot pass over.
    pub const SUSPECT_BYTE: u64 = 60;
    /// Checking a store against one range of ROM, or of a `writes_only`.
    pub const RANGE: u64 = 10;
    /// Starting and finishing a call or a stub, or considering a warning.
    pub const PAUSE: u64 = 300;
    /// Starting and finishing the record of a call.
    pub const RECORD: u64 = 1500;
    /// Recording the depth of the stack, or one register, at one step.
    pub const RECORDED_ITEM: u64 = 18;

    /// Running an instruction on values that are set.
    pub const INSTRUCTION: u64 = 25;
    /// Decoding an instruction that is not in the cache.
    pub const DECODING: u64 = 350;
    /// A read or a write that takes the slow path of the bus.
    pub const SLOW_ACCESS: u64 = 150;
    /// Each byte of the locals that `leas -n,s` makes.
    pub const LOCAL_BYTE: u64 = 20;
}
