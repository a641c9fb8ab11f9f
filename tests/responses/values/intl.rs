//! Compares money, percentages and durations with Node's `Intl`. `differences.txt` lists where they part.

use std::collections::BTreeSet;
use std::process::Command;
use std::time::Duration;

use serde_json::json;

use super::{Billing, over, said_by};
use crate::overlays::folder;

const LOCALES: &str =
    "ar bn cs da de de-CH el en en-GB es fi fr he hi hu id it ja ko nl pl pt ru sv th tr uk vi zh";
const CURRENCIES: [&str; 12] =
    ["USD", "EUR", "JPY", "GBP", "CHF", "INR", "KWD", "BRL", "KRW", "PLN", "HUF", "CLP"];
const AMOUNTS: [&str; 2] = ["1234567.125", "-0.5"];
const SHARES: [f64; 3] = [0.256, -0.5, 12.5];
const SECONDS: [u64; 5] = [1, 120, 5400, 90_061, 432_000];

const MESSAGES: &str = "short = { CURRENCY($due, $code) }\n\
                        full = { NUMBER($share, style: \"percent\") }\n\
                        wait = { DURATION($wait) }";

/// Node 20 has no `Intl.DurationFormat`, so the script joins units as that is specified to.
const SCRIPT: &str = r#"
const [locales, currencies, amounts, shares, seconds] = JSON.parse(process.argv[1]);
const duration = (locale, left) => {
    const parts = [];
    for (const [unit, size] of [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]]) {
        const format = new Intl.NumberFormat(locale, { style: "unit", unit, unitDisplay: "long" });
        if (left >= size) parts.push(format.format(Math.floor(left / size)));
        left %= size;
    }
    return new Intl.ListFormat(locale, { type: "unit" }).format(parts);
};
const money = (locale, currency) => new Intl.NumberFormat(locale, { style: "currency", currency });
console.log(JSON.stringify(locales.map((locale) => [
    ...currencies.flatMap((currency) => amounts.map((amount) => money(locale, currency).format(amount))),
    ...shares.map((share) => new Intl.NumberFormat(locale, { style: "percent" }).format(share)),
    ...seconds.map((count) => duration(locale, count)),
])));
"#;

/// In the script's order.
fn errors() -> Vec<Billing> {
    let money = |code: &'static str| {
        AMOUNTS.map(|due| Billing::Short { due: due.parse().unwrap(), code: code.into() })
    };
    let mut errors: Vec<_> = CURRENCIES.into_iter().flat_map(money).collect();
    errors.extend(SHARES.map(|share| Billing::Full { used: 0, share }));
    errors.extend(SECONDS.map(|count| Billing::Wait { wait: Duration::from_secs(count) }));
    errors
}

#[test]
#[ignore = "needs Node with CLDR 48"]
fn tools_quantities_differ_from_intl_only_as_listed() {
    let locales: Vec<&str> = LOCALES.split(' ').collect();
    let input = json!([locales, CURRENCIES, AMOUNTS, SHARES, SECONDS]).to_string();
    let output = Command::new("node").args(["-e", SCRIPT, &input]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let theirs: Vec<Vec<String>> = serde_json::from_slice(&output.stdout).unwrap();

    let folder = folder(&locales.iter().map(|locale| (*locale, MESSAGES)).collect::<Vec<_>>());
    let renderer = over(&folder).isolation_marks(false).build().unwrap();
    let mut found = BTreeSet::new();
    for (locale, texts) in locales.iter().zip(theirs) {
        assert_eq!(texts.len(), errors().len());
        for (error, theirs) in errors().iter().zip(texts) {
            let ours = said_by(&renderer, error, locale);
            if ours != format!("{locale}: {theirs}") {
                found.insert(format!("{ours} | {theirs}"));
            }
        }
    }
    let lines = include_str!("differences.txt").lines().filter(|line| !line.starts_with('#'));
    let listed: BTreeSet<String> = lines.map(str::to_owned).collect();
    let unlisted: Vec<&str> = found.difference(&listed).map(String::as_str).collect();
    assert!(unlisted.is_empty(), "not listed:\n{}\n", unlisted.join("\n"));
    assert_eq!(found, listed, "a listed difference is gone");
}
