//! A recording that is stopped or runs out of room.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command};
use std::time::Duration;
use std::{fs, thread};

use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::generate::{contents, generate};
use crate::support::{command, finish, job};

/// A folder with a good recording, and a command that would replace it with a very long one.
fn replacement() -> (TempDir, Command) {
    let (folder, job) = (tempdir().unwrap(), job(json!({})));
    generate(&folder, "take", &job, &[]).succeeded();
    let name = folder.path().join("take");
    let command = command(&["generate", "-", "-o", name.to_str().unwrap(), "--slots", "50000"], job);
    (folder, command)
}

/// Starts `command` with `action` as its disposition of `signal`, and waits until it is writing into `folder`.
fn start(folder: &TempDir, mut command: Command, signal: libc::c_int, action: libc::sighandler_t) -> Child {
    let set_action = move || {
        // SAFETY: the call may be made between fork and exec. The tests may have been started with signals ignored.
        unsafe { (libc::signal(libc::SIGTERM, libc::SIG_DFL), libc::signal(signal, action)) };
        Ok(())
    };
    // SAFETY: see above.
    let mut child = unsafe { command.pre_exec(set_action) }.spawn().unwrap();
    while fs::read_dir(folder).unwrap().count() < 4 {
        assert!(child.try_wait().unwrap().is_none());
        thread::sleep(Duration::from_millis(2));
    }
    child
}

/// Sends `signals` in turn, and returns the one that ended the `child`.
fn stop(mut child: Child, signals: &[libc::c_int]) -> Option<libc::c_int> {
    for &signal in signals {
        // SAFETY: the process is this test's child, and has not been waited for.
        unsafe { libc::kill(child.id() as i32, signal) };
        thread::sleep(Duration::from_millis(20));
    }
    child.wait().unwrap().signal()
}

#[test]
fn a_signal_leaves_the_earlier_recording_and_nothing_else() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        let (folder, command) = replacement();
        let before = contents(&folder);
        assert_eq!(stop(start(&folder, command, signal, libc::SIG_DFL), &[signal]), Some(signal));
        assert!(contents(&folder) == before);
    }
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    let (folder, command) = replacement();
    let child = start(&folder, command, libc::SIGHUP, libc::SIG_IGN);
    assert_eq!(stop(child, &[libc::SIGHUP, libc::SIGTERM]), Some(libc::SIGTERM));
}

#[test]
fn a_lack_of_room_leaves_the_earlier_recording_and_nothing_else() {
    let (folder, mut command) = replacement();
    let before = contents(&folder);
    let limit_files = || {
        // SAFETY: a plain system call with a live argument, which may be made between fork and exec.
        unsafe { libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur: 100_000, rlim_max: 100_000 }) };
        Ok(())
    };
    // SAFETY: see above.
    finish(unsafe { command.pre_exec(limit_files) }).failed_with("cannot write");
    assert!(contents(&folder) == before);
}
