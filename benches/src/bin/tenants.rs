//! The time and the memory of 1,000 tenants with ten reworded messages each: `benches/run tenants`.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;
use std::{env, fs, process};

use error_runtime::{ApiError, Context, Renderer};
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};

include!(concat!(env!("OUT_DIR"), "/shop.rs"));

const TENANTS: usize = 1000;

fn wording(tenant: usize) -> String {
    (0..10)
        .map(|n| format!("e{:04} = Tenant {tenant} has no filter {{ $filter }}\n", n * 50))
        .collect()
}

fn resident_kib() -> Result<f64, Box<dyn Error>> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("RssAnon:")).ok_or("no RssAnon")?;
    Ok(line.trim_end_matches("kB").trim().parse()?)
}

/// Prints the milliseconds and the KiB that all tenants take.
fn measure<T>(
    make: impl Fn(usize) -> T,
    text_of: impl Fn(&T) -> String,
) -> Result<(), Box<dyn Error>> {
    drop(make(0));
    let (before, start) = (resident_kib()?, Instant::now());
    let tenants: Vec<T> = (0..TENANTS).map(make).collect();
    println!("{} {}", start.elapsed().as_secs_f64() * 1000.0, resident_kib()? - before);
    assert_eq!(text_of(&tenants[7]), "Tenant 7 has no filter colour");
    Ok(())
}

fn ours() -> Result<(), Box<dyn Error>> {
    let base = Renderer::default();
    measure(
        |tenant| base.with_overlay([("de", wording(tenant))]).expect("the wording is sound"),
        |renderer| renderer.record(&SHOP[0], &Context::new().locale("de")).detail().to_owned(),
    )
}

/// One bundle for each tenant, in the one language that it rewords. They share the parsed base.
fn by_hand() -> Result<(), Box<dyn Error>> {
    let parse = |text: String| Arc::new(FluentResource::try_new(text).expect("the text is sound"));
    let base = parse(fs::read_to_string(concat!(env!("OUT_DIR"), "/Shop/de.ftl"))?);
    let make = |tenant: usize| {
        let mut bundle = FluentBundle::new_concurrent(vec!["de".parse().expect("it is a tag")]);
        bundle.set_use_isolating(false);
        bundle.add_resource_overriding(Arc::clone(&base));
        bundle.add_resource_overriding(parse(wording(tenant)));
        bundle
    };
    measure(make, |bundle| {
        let pattern =
            bundle.get_message("e0000").and_then(|message| message.value()).expect("it is there");
        let arguments = FluentArgs::from_iter([("filter", "colour")]);
        bundle.format_pattern(pattern, Some(&arguments), &mut Vec::new()).into_owned()
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    match env::args().nth(1).as_deref() {
        Some("ours") => return ours(),
        Some("by-hand") => return by_hand(),
        _ => {}
    }
    // Each has a process of its own, so that neither finds memory that the other has freed.
    let run = |subject: &str| -> Result<Vec<f64>, Box<dyn Error>> {
        let output = process::Command::new(env::current_exe()?).arg(subject).output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(String::from_utf8(output.stdout)?
            .split_whitespace()
            .map(str::parse)
            .collect::<Result<_, _>>()?)
    };
    let (peer, own) = (run("by-hand")?, run("ours")?);
    println!(
        "| {TENANTS} tenants, {} errors in 10 languages | Milliseconds | KiB |\n|---|--:|--:|",
        SHOP.len()
    );
    println!("| A fluent-bundle bundle each | {:.0} | {:.0} |", peer[0], peer[1]);
    println!(
        "| `with_overlay` | {:.0} ({:.2}) | {:.0} ({:.2}) |",
        own[0],
        own[0] / peer[0],
        own[1],
        own[1] / peer[1]
    );
    Ok(())
}
