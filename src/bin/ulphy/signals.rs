//! Cleans up before a signal ends the process.

use std::ffi::c_int;
use std::sync::Arc;
use std::{io, mem, process, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// Runs `clean_up` on a thread of its own when a signal asks the process to stop, and then lets that signal end it.
/// What `clean_up` returns, such as a lock, is held to the end. A signal that was ignored at the start stays ignored.
pub fn before_stopping<T>(clean_up: impl FnOnce() -> T + Send + 'static) -> io::Result<()> {
    // With this signal caught, a file that grows past its limit gives an error, as a full disk does.
    signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|&one| !is_ignored(one)))?;
    let wait = move || {
        let Some(signal) = signals.forever().next() else { return };
        let _held = clean_up();
        // A container's first process cannot end itself by a signal.
        if process::id() != 1 {
            _ = emulate_default_handler(signal);
        }
        process::exit(128 + signal)
    };
    thread::Builder::new().spawn(wait).map(drop)
}

/// Whether `signal` is ignored, as SIGHUP is under `nohup`. `signal-hook` has no way to ask.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills it.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
