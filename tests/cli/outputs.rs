//! What every command does with the files that it writes, and with the names in its messages.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;
use std::thread;

use serde_json::json;
use tempfile::tempdir;

use crate::generate::contents;
use crate::support::{Outcome, command, finish, job, ulphy};

/// Each command that writes a file: its arguments up to the name, the name, and the file.
const WRITERS: [(&[&str], &str, &str); 4] = [
    (&["generate", "-", "-o"], "out", "out.sigmf-data"),
    (&["generate", "-", "-o"], "out", "out.sigmf-meta"),
    (&["plot", "-", "-o"], "out.svg", "out.svg"),
    (&["bler", "-", "--snr", "9", "--blocks", "1", "--plot"], "out.svg", "out.svg"),
];

fn write(folder: &Path, arguments: &[&str], name: &str) -> Outcome {
    finish(command(&[arguments, &[name]].concat(), job(json!({}))).current_dir(folder))
}

#[test]
fn a_link_stays_and_the_file_behind_it_keeps_its_mode() {
    for (arguments, name, file) in WRITERS {
        let folder = tempdir().unwrap();
        let at = |name| folder.path().join(name);
        fs::create_dir(at("store")).unwrap();
        symlink("store/link", at(file)).unwrap();
        symlink("real", at("store/link")).unwrap();
        write(folder.path(), arguments, name).succeeded();
        let written = fs::read(at("store/real")).unwrap();
        for mode in [0o600, 0o666] {
            fs::write(at("store/real"), "earlier").unwrap();
            fs::set_permissions(at("store/real"), Permissions::from_mode(mode)).unwrap();
            write(folder.path(), arguments, name).succeeded();
            assert!(at(file).is_symlink() && at("store/link").is_symlink(), "{file}");
            assert!(fs::read(at("store/real")).unwrap() == written && written.len() > 100, "{file}");
            assert_eq!(fs::metadata(at(file)).unwrap().permissions().mode() & 0o777, mode, "{file}");
        }
        fs::remove_file(at("store/real")).unwrap();
        symlink("link", at("store/real")).unwrap();
        write(folder.path(), arguments, name).failed_with("cannot write");
    }
}

#[test]
fn a_fifo_stays_and_gets_what_a_file_would() {
    for (arguments, name, file) in WRITERS {
        let folder = tempdir().unwrap();
        let path = folder.path().join(file);
        write(folder.path(), arguments, name).succeeded();
        let expected = fs::read(&path).unwrap();
        fs::remove_file(&path).unwrap();
        assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
        let reader = thread::spawn({
            let path = path.clone();
            || fs::read(path).unwrap()
        });
        write(folder.path(), arguments, name).succeeded();
        assert!(fs::metadata(&path).unwrap().file_type().is_fifo(), "{file}");
        assert!(reader.join().unwrap() == expected, "{file}");
    }
}

#[test]
fn a_directorys_name_is_refused() {
    let folder = tempdir().unwrap();
    for name in ["./", ".", "absent/", "absent/.."] {
        write(folder.path(), WRITERS[0].0, name).failed_with("names a directory");
    }
    for (arguments, name, _) in WRITERS {
        write(folder.path(), arguments, &format!("{name}/")).failed_with("names a directory");
    }
    assert!(contents(&folder).is_empty());
}

#[test]
fn a_bad_temporary_folder_is_not_blamed_on_the_jobs() {
    let folder = tempdir().unwrap();
    let jobs: String = (0..3).map(|slot| job(json!({"slot": slot, "$schema": "x".repeat(1 << 19)})) + "\n").collect();
    let outcome = finish(command(&["generate", "-", "-o", "-"], jobs).env("TMPDIR", folder.path().join("absent")));
    let message = outcome.failed_with("absent (set TMPDIR)").stderr;
    assert!(!message.contains("standard input") && !message.contains("line"), "{message}");
}

#[test]
fn control_codes_in_names_are_spelt_out() {
    let (folder, name) = (tempdir().unwrap(), "a\x1b]0;b\x07\r\u{9b}\u{202e}.svg");
    let spelt = r"a\u001b]0;b\u0007\u000d\u009b\u202e.svg";
    for command in ["run", "explain", "decode", "bench"] {
        ulphy(&[command, name], "").failed_with(spelt);
    }
    for (arguments, ..) in WRITERS {
        let message = write(folder.path(), arguments, name).succeeded().stderr;
        assert!(!message.contains(['\x1b', '\u{9b}']) && (arguments[0] == "bler" || message.contains(spelt)));
    }
    let path = folder.path().join(name);
    fs::write(&path, "{}").unwrap();
    assert!(ulphy(&["bench", path.to_str().unwrap()], "").stdout.contains(spelt));
    let as_json = ulphy(&["bench", "--json", path.to_str().unwrap()], "");
    assert!(as_json.stdout.is_ascii() && as_json.results()[0]["file"] == path.to_str().unwrap());

    let refused = finish(command(&["run", "-", name], "").env("CLICOLOR_FORCE", "1"));
    assert!(
        refused.code == Some(2) && !refused.stderr.contains(['\x1b', '\x07', '\r', '\u{9b}']),
        "{:?}",
        refused.stderr
    );
}
