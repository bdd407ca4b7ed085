//! The files that hold a program: binaries, objects, archives, disks and tapes.

#[cfg(feature = "reports")]
pub mod comments;
pub mod format;
#[cfg(feature = "media")]
pub mod media;
pub mod object;
pub mod os9;
#[cfg(feature = "reports")]
pub mod save;
