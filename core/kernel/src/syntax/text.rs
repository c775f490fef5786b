//! Inputs, and places in them.

use std::borrow::Cow;
use std::sync::Arc;

/// A named input, already decoded. A clone shares the bytes.
#[derive(Clone, Debug)]
pub struct Text(Arc<(String, Cow<'static, [u8]>)>);

impl Text {
    pub fn new(name: impl Into<String>, bytes: impl Into<Cow<'static, [u8]>>) -> Self {
        Self(Arc::new((name.into(), bytes.into())))
    }

    /// The path against which its includes are resolved.
    pub fn name(&self) -> &str {
        &self.0.0
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0.1
    }
}

/// The position of an input among those read so far. The one being checked is [`FileId::MAIN`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FileId(pub u32);

impl FileId {
    pub const MAIN: Self = Self(0);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}
