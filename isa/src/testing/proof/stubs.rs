//! The statements that stand in for routines.

use crate::base::bank::FarAddress;
use crate::emulate::machine::FarMap;
use crate::testing::TestStatement;

#[derive(Default)]
pub struct Stubs<'a> {
    bodies: FarMap<&'a [TestStatement]>,
    running: Vec<FarAddress>,
}

impl<'a> Stubs<'a> {
    pub fn add(&mut self, far: FarAddress, body: &'a [TestStatement]) {
        *self.bodies.slot(far) = Some(body);
    }

    pub fn body(&self, far: FarAddress) -> Option<&'a [TestStatement]> {
        self.bodies.get_or_unbanked(far)
    }

    /// Starts a stub, and gives its body. Gives `None` if that stub is running already.
    pub fn enter(&mut self, far: FarAddress) -> Option<&'a [TestStatement]> {
        if self.running.contains(&far) {
            return None;
        }
        self.running.push(far);
        Some(self.body(far).unwrap_or_default())
    }

    pub fn leave(&mut self) {
        self.running.pop();
    }
}
