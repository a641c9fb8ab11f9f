//! Crates that a test writes and the real `cargo` builds. They share one target folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const WORKSPACE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const TEMPORARY: &str = env!("CARGO_TARGET_TMPDIR");

pub struct Scratch(PathBuf);

/// A package's manifest, which depends on the runtime under the name `runtime`.
pub fn manifest(name: &str, runtime: &str) -> String {
    let path = Path::new(WORKSPACE).join("error-runtime");
    format!(
        "[package]\nname = '{name}'\nedition = '2024'\n\n[dependencies]\n\
         {runtime} = {{ package = 'error-runtime', path = {path:?}, default-features = false }}\n"
    )
}

impl Scratch {
    /// An empty folder but for the workspace's lock file, which lets `cargo` stay offline.
    pub fn new(name: &str) -> Self {
        let scratch = Self(Path::new(TEMPORARY).join("crates").join(name));
        if scratch.0.exists() {
            fs::remove_dir_all(&scratch.0).unwrap();
        }
        scratch.write(
            "Cargo.lock",
            &fs::read_to_string(Path::new(WORKSPACE).join("Cargo.lock")).unwrap(),
        );
        scratch
    }

    /// Writes a package that is its own workspace.
    pub fn package(&self, name: &str, settings: &str) {
        let manifest = manifest(name, "error-runtime");
        self.write(
            "Cargo.toml",
            &format!("{manifest}[workspace]\n[package.metadata.api-error]\n{settings}"),
        );
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.join(path)
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    pub fn cargo(&self, folder: &str, arguments: &[&str]) -> Output {
        Command::new(env!("CARGO"))
            .args(arguments)
            .args(["--offline", "--color=never"])
            .current_dir(self.path(folder))
            .env("CARGO_TARGET_DIR", Path::new(TEMPORARY).join("target"))
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .output()
            .unwrap()
    }

    /// What the program prints, or what `cargo` says if it fails.
    pub fn run_in(&self, folder: &str) -> Result<String, String> {
        let output = self.cargo(folder, &["run"]);
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    #[track_caller]
    pub fn run(&self) -> String {
        self.run_in("").unwrap_or_else(|errors| panic!("{errors}"))
    }
}
