//! A renderer that is made from another, with a few messages of its own.

use std::fs;

use error_runtime::{ApiError, Context, Renderer, Report, Violation};

#[derive(Debug, ApiError)]
#[api_error(status = 409, locales = "responses/tenants", key_prefix = "tenant-")]
pub enum ShopError {
    Short { left: u32, stock_id: u32 },
    Closed,
}

fn texts(renderer: &Renderer, language: &str) -> [String; 2] {
    [ShopError::Short { left: 1000, stock_id: 7 }, ShopError::Closed].map(|error| {
        let record = renderer.record(&error, &Context::new().accept_language(language));
        format!("{} {}", record.language().unwrap(), record.detail())
    })
}

#[test]
fn a_tenant_changes_its_own_messages_and_no_others() {
    let base = Renderer::default();
    let tenant = base
        .with_overlay([
            ("de", "tenant-closed = Zu"),
            ("de-CH", "tenant-closed = Gschlosse"),
            ("tr", "tenant-closed = Kapalı"),
        ])
        .unwrap();
    assert_eq!(texts(&tenant, "de"), ["de Nur noch 1000", "de Zu"]);
    assert_eq!(texts(&tenant, "de-CH")[1], "de-CH Gschlosse");
    assert!(texts(&tenant, "de-CH")[0].starts_with("de-CH Nur noch 1"));
    assert_eq!(texts(&tenant, "tr"), ["en Only 1000 left", "tr Kapalı"]);
    assert_eq!(texts(&base, "de"), ["de Nur noch 1000", "de Geschlossen"]);

    let branch = tenant
        .with_overlay([("de", "tenant-short = { $left } da\napi-error-rule-isbn = Keine ISBN")])
        .unwrap();
    assert_eq!(texts(&branch, "de"), ["de 1000 da", "de Zu"]);
    let message = |renderer: &Renderer| {
        let record = renderer
            .record(&Report::validation([Violation::new("isbn")]), &Context::new().locale("de"));
        record.violations()[0].message().unwrap().to_owned()
    };
    assert_eq!(message(&branch), "Keine ISBN");
    assert_ne!(message(&tenant), "Keine ISBN");
}

#[test]
fn a_tenants_text_is_checked() {
    for (locale, text, fault) in [
        ("de", "\ntenant-short = { $stock_id }", "de:2"),
        ("de", "tenant-shrot = Knapp", "did you mean `tenant-short`"),
        ("de", "tenant-short = { $left", "de:1"),
        ("no such", "tenant-closed = Zu", "no such"),
    ] {
        let error = Renderer::default().with_overlay([(locale, text)]).unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
    }
}

#[test]
fn a_tenant_follows_its_base_and_reloads_its_own_folder() {
    let [of_base, of_tenant] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let write =
        |folder: &tempfile::TempDir, text| fs::write(folder.path().join("en.ftl"), text).unwrap();
    write(&of_base, "tenant-short = One");
    write(&of_tenant, "tenant-closed = Shut");
    let base = Renderer::builder().overlay_dir(of_base.path()).build().unwrap();
    let tenant = base.with_overlay_dir(of_tenant.path()).unwrap();

    write(&of_base, "tenant-short = Two\ntenant-closed = Over");
    write(&of_tenant, "tenant-closed = Locked");
    base.reload().unwrap();
    assert_eq!(texts(&tenant, "en"), ["en Two", "en Shut"]);
    tenant.reload().unwrap();
    write(&of_tenant, "tenant-closed = {");
    assert!(tenant.reload().is_err());
    assert_eq!(texts(&tenant, "en"), ["en Two", "en Locked"]);
    assert_eq!(texts(&base, "en"), ["en Two", "en Over"]);
}

#[test]
fn a_tenant_holds_no_copy_of_the_messages_that_it_leaves_alone() {
    let base = Renderer::default();
    let make = || base.with_overlay([("en", "api-error-status-410 = Sold")]).unwrap();
    let mut kept = make();
    // The phrases of the statuses take about 12 KB.
    let held =
        allocation_counter::measure(|| std::mem::forget(std::mem::replace(&mut kept, make())))
            .bytes_current;
    assert!(held < 4096, "{held}");
}
