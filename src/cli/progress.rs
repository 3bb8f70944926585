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

pub(super) fn advance(parts: u32) {
    BAR.inc(parts.into());
}

/// For a sample, whose size is known only once it is under way.
pub(super) fn sampled(more: u32, trials: u32) {
    static STARTED: std::sync::Once = std::sync::Once::new();
    STARTED.call_once(|| start("sampling", trials as usize));
    advance(more);
}

pub(super) fn remark(text: String) {
    BAR.set_message(text);
}

/// Runs `work`, which uses the terminal, with the bar out of the way.
pub(super) fn aside<T>(work: impl FnOnce() -> T) -> T {
    BAR.suspend(work)
}

pub(super) fn warn(warning: impl std::fmt::Display) {
    aside(|| eprintln!("warning: {warning}"));
}

fn write_line() {
    let count =
        BAR.length().filter(|&parts| parts > 0).map(|parts| format!(" {}/{parts}", BAR.position()));
    let line = format!(
        "{}{}, {} s {}",
        BAR.prefix(),
        count.unwrap_or_default(),
        BAR.elapsed().as_secs(),
        BAR.message()
    );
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
                let waits = std::iter::once(FIRST_LINE).chain(std::iter::repeat(BETWEEN_LINES));
                waits.take_while(|&wait| goes_on(wait)).for_each(|_| write_line());
            } else if goes_on(FIRST_BAR) {
                BAR.set_draw_target(ProgressDrawTarget::stderr());
                while goes_on(Duration::from_millis(100)) {
                    BAR.tick();
                }
                BAR.finish_and_clear();
            }
        });
        let _running = running;
        work()
    })
}
