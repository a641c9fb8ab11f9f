fn main() {
    // Cargo sees edits and deletions by itself, but not a new file or locale.
    println!("cargo::rerun-if-changed=locales");
}
