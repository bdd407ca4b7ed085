//! The time of assembly, for DTS and DTB.

use std::fmt::{self, Display};
use std::time::{SystemTime, UNIX_EPOCH};

/// A moment in UTC.
pub struct Timestamp {
    year: u64,
    /// January is 1.
    month: usize,
    day: u64,
    /// Sunday is 0.
    weekday: usize,
    clock: [u8; 3],
}

impl Timestamp {
    /// The present, unless `source_date` fixes the time for a reproducible build.
    pub fn now(source_date: Option<String>) -> Result<Self, &'static str> {
        let seconds = match source_date {
            Some(fixed) => {
                fixed.parse::<u32>().map_err(|_| "SOURCE_DATE_EPOCH is not a time")?.into()
            }
            None => SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs(),
        };
        Ok(Self::from_unix(seconds))
    }

    fn from_unix(seconds: u64) -> Self {
        let (mut day, time) = (seconds / 86_400, seconds % 86_400);
        let weekday = (day as usize + 4) % 7;
        let (mut year, mut month) = (1970, 1);
        while day >= days_in(year, month) {
            day -= days_in(year, month);
            (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
        }
        let clock = [time / 3600, time / 60 % 60, time % 60].map(|part| part as u8);
        Self { year, month, day: day + 1, weekday, clock }
    }

    /// Years since 1900, month, day, hour, minute and second.
    pub fn os9_bytes(&self) -> [u8; 6] {
        let [hour, minute, second] = self.clock;
        [(self.year - 1900) as u8, self.month as u8, self.day as u8, hour, minute, second]
    }
}

fn days_in(year: u64, month: usize) -> u64 {
    let is_leap = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
    match month {
        2 => 28 + u64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// Shows the time as C's `ctime` does.
impl Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { year, day, clock: [hour, minute, second], .. } = self;
        let weekday = &"SunMonTueWedThuFriSat"[3 * self.weekday..][..3];
        let month = &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * (self.month - 1)..][..3];
        write!(f, "{weekday} {month} {day:2} {hour:02}:{minute:02}:{second:02} {year}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leap_day_is_written_both_ways() {
        let time = Timestamp::from_unix(951_827_696);
        assert_eq!(time.to_string(), "Tue Feb 29 12:34:56 2000");
        assert_eq!(time.os9_bytes(), [100, 2, 29, 12, 34, 56]);
    }
}
