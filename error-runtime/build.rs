//! Tells Cargo of the built-in locales.

fn main() {
    // Without this, Cargo would not see a new built-in language.
    println!("cargo::rerun-if-changed=locales");
}
