//! Reloading a folder that a deployment changes through links.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::thread;

use error_runtime::{Renderer, Report, Violation};
use tempfile::TempDir;

use crate::fixtures::{SearchError, body_in};
use crate::overlays::{folder, over};

const LANGUAGES: [&str; 3] = ["de", "en", "fr"];
const FILES_PER_LANGUAGE: usize = 6;

/// A folder that changes as Kubernetes changes a mounted ConfigMap.
struct Mount(TempDir);

impl Mount {
    /// Version 0, with the links that lead into it.
    fn new() -> Self {
        let mount = Self(TempDir::new().unwrap());
        mount.write(0);
        mount.swap_to(0);
        for language in LANGUAGES {
            symlink(format!("..data/{language}"), mount.path().join(language)).unwrap();
        }
        mount
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn version(&self, version: u32) -> PathBuf {
        self.path().join(format!("..{version}"))
    }

    /// Each file has one rule's message, whose text is the version.
    fn write(&self, version: u32) {
        for language in LANGUAGES {
            let folder = self.version(version).join(language);
            fs::create_dir_all(&folder).unwrap();
            for file in 0..FILES_PER_LANGUAGE {
                let message = format!("api-error-rule-r{file} = {version}");
                fs::write(folder.join(format!("{file}.ftl")), message).unwrap();
            }
        }
    }

    fn swap_to(&self, version: u32) {
        let next = self.path().join("..data_tmp");
        symlink(format!("..{version}"), &next).unwrap();
        fs::rename(next, self.path().join("..data")).unwrap();
    }

    fn renderer(&self) -> Renderer {
        Renderer::builder().languages(LANGUAGES).overlay_dir(self.path()).build().unwrap()
    }
}

/// The version in service, which every file of every language must have.
#[track_caller]
fn served_version(renderer: &Renderer) -> u32 {
    let mut texts = Vec::new();
    for language in LANGUAGES {
        let violations = (0..FILES_PER_LANGUAGE).map(|file| Violation::new(format!("r{file}")));
        let body = body_in(language, Report::validation(violations), renderer);
        for violation in body["errors"].as_array().unwrap() {
            texts.push(violation["detail"].as_str().unwrap().to_owned());
        }
    }
    assert_eq!(texts, vec![texts[0].clone(); LANGUAGES.len() * FILES_PER_LANGUAGE]);
    texts[0].parse().unwrap()
}

/// Runs `read` while another thread repeats `change`, with seeded pauses of a few reloads at most.
fn while_changing(mut change: impl FnMut() + Send, read: impl FnOnce() + Send) {
    let is_done = AtomicBool::new(false);
    thread::scope(|threads| {
        threads.spawn(|| {
            let mut random = fastrand::Rng::with_seed(7);
            while !is_done.load(Ordering::SeqCst) {
                change();
                thread::sleep(std::time::Duration::from_micros(random.u64(0..3000)));
            }
        });
        let outcome = threads.spawn(read).join();
        is_done.store(true, Ordering::SeqCst);
        outcome.unwrap();
    });
}

/// Whether the reload took effect. A folder that never rests is the only fault allowed.
#[track_caller]
fn try_reload(renderer: &Renderer) -> bool {
    let Err(error) = renderer.reload() else { return true };
    assert!(error.to_string().contains("kept changing"), "{error}");
    false
}

#[test]
fn a_reload_has_one_whole_version_while_versions_come_and_go() {
    let mount = Mount::new();
    let renderer = mount.renderer();
    let published = AtomicU32::new(0);
    let publish_next = || {
        let old = published.load(Ordering::SeqCst);
        mount.write(old + 1);
        mount.swap_to(old + 1);
        published.store(old + 1, Ordering::SeqCst);
        fs::remove_dir_all(mount.version(old)).unwrap();
    };
    while_changing(publish_next, || {
        for _ in 0..150 {
            let before = published.load(Ordering::SeqCst);
            let is_reloaded = try_reload(&renderer);
            let served = served_version(&renderer);
            assert!(served >= before || !is_reloaded, "{served} is older than {before}");
        }
    });
    renderer.reload().unwrap();
    assert_eq!(served_version(&renderer), published.into_inner());
}

#[test]
fn a_reload_has_one_version_while_a_link_flips_between_two() {
    let mount = Mount::new();
    mount.write(1);
    let renderer = mount.renderer();
    let mut version = 0;
    let flip = || {
        version = 1 - version;
        mount.swap_to(version);
    };
    while_changing(flip, || {
        for _ in 0..150 {
            try_reload(&renderer);
            served_version(&renderer);
        }
    });
}

#[test]
fn a_file_that_kubernetes_has_not_linked_yet_is_read() {
    let mount = Mount::new();
    let renderer = mount.renderer();
    mount.write(1);
    fs::rename(mount.version(1).join("en/0.ftl"), mount.version(1).join("en.ftl")).unwrap();
    mount.swap_to(1);
    renderer.reload().unwrap();
    assert_eq!(served_version(&renderer), 1);
}

#[test]
fn a_dangling_link_to_a_folder_is_a_fault_and_the_old_text_stays() {
    for link in ["de", "de/shared"] {
        let texts = folder(&[("any", "not-an-admin = Geladen")]);
        let overlay = folder(&[]);
        let path = overlay.path().join(link);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        symlink(texts.path(), &path).unwrap();
        let renderer = over(&overlay).build().unwrap();

        drop(texts);
        let error = renderer.reload().unwrap_err().to_string();
        assert!(error.starts_with("cannot follow the link"), "{error}");
        assert!(error.contains(&format!("--> {}\n", path.display())), "{error}");
        assert_eq!(body_in("de", SearchError::NotAnAdmin, &renderer)["detail"], "Geladen");
    }
}

#[test]
fn a_link_to_itself_is_a_fault() {
    let overlay = folder(&[]);
    symlink("de/de", overlay.path().join("de")).unwrap();
    let error = over(&overlay).build().unwrap_err().to_string();
    assert!(error.starts_with("cannot follow the link"), "{error}");
}

/// Root can read any folder, so these also hold a file that would be refused if it were read.
#[test]
fn what_belongs_to_no_locale_is_passed_over() {
    let overlay = folder(&[("de", "not-an-admin = Geladen")]);
    symlink("gone", overlay.path().join("CHANGELOG")).unwrap();
    let lost = ["lost+found", "en/lost+found"].map(|name| overlay.path().join(name));
    for path in &lost {
        fs::create_dir_all(path).unwrap();
        fs::write(path.join("recovered.ftl"), "{").unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o000)).unwrap();
    }
    let built = over(&overlay).build();
    for path in &lost {
        fs::set_permissions(path, fs::Permissions::from_mode(0o700)).unwrap();
    }
    assert_eq!(body_in("de", SearchError::NotAnAdmin, &built.unwrap())["detail"], "Geladen");
}
