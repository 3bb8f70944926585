//! What standard error shows while a command runs: a bar on a terminal, and elsewhere a line now
//! and then. A quick command shows neither.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const FIRST_BAR: Duration = Duration::from_secs(1);
const FIRST_LINE: Duration = Duration::from_secs(2);
const BETWEEN_LINES: Duration = Duration::from_secs(10);

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Names what is being done, in so many parts. 0 parts says that it cannot be counted.
pub(super) fn start(task: &'static str, parts: usize) {
    let template = if parts == 0 {
        "{spinner} {prefix}, {elapsed}"
    } else {
        "{bar:30} {prefix} {pos}/{len}, {elapsed} {msg}"
    };
    BAR.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    BAR.set_prefix(task);
    BAR.set_length(parts as u64);
    BAR.set_position(0);
}

/// Counts so many more parts of the task as done.
pub(super) fn advance(parts: u32) {
    BAR.inc(parts.into());
}

/// Counts `more` trials of a sample as done. The first call starts the task, since a sample's size
/// is known only once it is under way.
pub(super) fn sampled(more: u64, trials: u64) {
    static STARTED: std::sync::Once = std::sync::Once::new();
    STARTED.call_once(|| start("sampling", trials as usize));
    BAR.inc(more);
}

/// Shows a short message beside the count.
pub(super) fn remark(text: String) {
    BAR.set_message(text);
}

/// Runs `work`, which uses the terminal, with the bar out of the way.
pub(super) fn aside<T>(work: impl FnOnce() -> T) -> T {
    BAR.suspend(work)
}

/// Prints a line that starts with "warning:" on standard error.
pub(super) fn warn(warning: impl std::fmt::Display) {
    aside(|| eprintln!("warning: {warning}"));
}

fn write_line() {
    let count = match BAR.length() {
        Some(parts) if parts > 0 => format!(" {}/{parts}", BAR.position()),
        _ => String::new(),
    };
    let line = format!("{}{count}, {} s {}", BAR.prefix(), BAR.elapsed().as_secs(), BAR.message());
    eprintln!("progress: {}", line.trim_end());
}

/// Shows progress for as long as `work` runs.
pub(super) fn during<T>(work: impl FnOnce() -> T) -> T {
    let (running, ended) = channel::<()>();
    start("working", 0);
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on =
                |wait: Duration| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !std::io::stderr().is_terminal() {
                let mut wait = FIRST_LINE;
                while goes_on(wait) {
                    write_line();
                    wait = BETWEEN_LINES;
                }
            } else if goes_on(FIRST_BAR) {
                BAR.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(Duration::from_millis(100)) {
                    BAR.tick();
                }
                BAR.finish_and_clear();
            }
        });
        // Dropping the sender, even in a panic, ends the thread above.
        let _running = running;
        work()
    })
}
