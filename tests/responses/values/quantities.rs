//! Money, durations, sizes and percentages.

use std::time::Duration;

use error_runtime::{ApiError, Context, Renderer};

use super::{Billing, said};

fn short(due: &str, code: &str) -> String {
    said(&Billing::Short { due: due.parse().unwrap(), code: code.into() }, "de")
        .replace('\u{a0}', " ")
}

#[test]
fn money_is_exact_and_has_its_currencys_digits() {
    assert_eq!(short("1234.5", "EUR"), "de: Es fehlen 1.234,50 €");
    assert_eq!(short("1234.5", "jpy"), "de: Es fehlen 1.235 ¥");
    assert_eq!(short("1.2345", "KWD"), "de: Es fehlen 1,235 KWD");
    assert_eq!(
        short("12345678901234567890.015", "EUR"),
        "de: Es fehlen 12.345.678.901.234.567.890,02 €"
    );
}

#[test]
fn an_unknown_currency_prints_its_code_and_every_digit() {
    assert_eq!(short("0.00012", "BTC"), "de: Es fehlen 0,00012 BTC");
    assert_eq!(short("5", "{ $x }"), "de: Es fehlen 5 { $x }");
}

#[test]
fn a_duration_is_whole_seconds_rounded_up_in_the_largest_units() {
    let wait = |millis| Billing::Wait { wait: Duration::from_millis(millis) };
    assert_eq!(said(&wait(0), "en"), "en: Wait 0 seconds");
    assert_eq!(said(&wait(1), "en"), "en: Wait 1 second");
    assert_eq!(said(&wait(89_500), "de"), "de: Noch 1 Minute, 30 Sekunden");
    assert_eq!(said(&wait(172_800_000), "de"), "de: Noch 2 Tage");
    assert_eq!(
        wait(89_500).render(&Renderer::default(), &Context::new()).headers()["retry-after"],
        "90"
    );
    assert!(
        said(&Billing::Wait { wait: Duration::MAX }, "en")
            .starts_with("en: Wait 213,503,982,334,601 days")
    );
}

#[test]
fn a_misspelt_option_and_a_field_of_another_type_are_refused() {
    for (message, cause) in [
        (
            "short = { CURRENCY($due, $code, currencyDisplai: \"code\") }",
            "did you mean `currencyDisplay`?",
        ),
        ("short = { CURRENCY($due) }", "write `CURRENCY($amount, $code)`"),
        ("short = { CURRENCY($code, \"EUR\") }", "uses `$code` as a number"),
        ("short = { CURRENCY($due, $due) }", "`$due`"),
        ("wait = { DURATION($wait, style: \"brief\") }", "`narrow`"),
        ("named = { BYTES($name) }", "uses `$name` as a number"),
    ] {
        let folder = crate::overlays::folder(&[("de", message)]);
        let refusal = super::over(&folder).build().unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn sizes_go_in_steps_of_1000() {
    let full =
        |used, share, locale| said(&Billing::Full { used, share }, locale).replace('\u{a0}', " ");
    assert_eq!(full(1_500_000, 0.256, "de"), "de: 1,5 MB sind 26 % Ihres Speichers");
    assert_eq!(full(999_999, 1.0, "en"), "en: 1 MB is 100% of your Acme space");
    assert_eq!(full(u64::MAX, f64::NAN, "en"), "en: 18,446.7 PB is NaN of your Acme space");
}
