//! Standard output and standard error, either of which may be closed at any time.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use hrg::Problem;
use hrg::text::Palette;

/// Standard output. Once nobody reads it, it swallows the rest, so that the exit code still tells
/// the result.
pub struct Out(Option<StdoutLock<'static>>);

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether nobody reads standard output any more.
pub fn is_closed() -> bool {
    IS_CLOSED.load(Ordering::Relaxed)
}

impl Out {
    pub fn buffered() -> BufWriter<Self> {
        BufWriter::with_capacity(1 << 16, Self(Some(io::stdout().lock())))
    }

    fn pass<T>(
        &mut self,
        otherwise: T,
        action: impl FnOnce(&mut StdoutLock<'_>) -> io::Result<T>,
    ) -> io::Result<T> {
        match self.0.as_mut().map(action) {
            Some(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.0 = None;
                IS_CLOSED.store(true, Ordering::Relaxed);
            }
            Some(result) => return result,
            None => {}
        }
        Ok(otherwise)
    }
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pass(bytes.len(), |out| out.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass((), |out| out.flush())
    }
}

/// Writes to standard error. There is nowhere to report it if that fails.
pub fn say(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

/// Errors, warnings or notes, for standard error.
pub fn rendered(problems: &[Problem]) -> String {
    hrg::text::remarks(problems, Palette::of(&io::stderr()))
}

/// Prints errors, warnings or notes.
pub fn warn(problems: &[Problem]) {
    say(&rendered(problems));
}

/// The colours of standard output.
pub fn palette() -> Palette {
    Palette::of(&io::stdout())
}
