//! The text of a failure in a constant.

/// A panic in a constant can show one string and no number, so the string is built here.
pub struct Message {
    bytes: [u8; 4096],
    length: usize,
}

impl Message {
    pub const fn new() -> Self {
        Self { bytes: [0; 4096], length: 0 }
    }

    pub const fn push(&mut self, mut text: &[u8]) -> &mut Self {
        while let ([byte, rest @ ..], true) = (text, self.length < self.bytes.len()) {
            self.bytes[self.length] = *byte;
            (self.length, text) = (self.length + 1, rest);
        }
        self
    }

    /// Appends `text`, with `value` in place of the first `{}`.
    pub const fn push_formatted(&mut self, mut text: &[u8], value: i64) -> &mut Self {
        loop {
            match text {
                [b'{', b'}', rest @ ..] => return self.push_number(value).push(rest),
                [byte, rest @ ..] => {
                    self.push(&[*byte]);
                    text = rest;
                }
                [] => return self,
            }
        }
    }

    const fn push_number(&mut self, value: i64) -> &mut Self {
        let (tens, units) = (value / 10, (value % 10).unsigned_abs() as u8);
        match value {
            ..=-10 | 10.. => self.push_number(tens),
            -9..0 => self.push(b"-"),
            0..=9 => self,
        }
        .push(&[b'0' + units])
    }

    #[track_caller]
    pub const fn fail(&self) -> ! {
        let mut length = self.length;
        loop {
            // A message that was cut short may end within a character.
            match core::str::from_utf8(self.bytes.split_at(length).0) {
                Ok(text) => panic!("{}", text),
                Err(error) => length = error.valid_up_to(),
            }
        }
    }
}
