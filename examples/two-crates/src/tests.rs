use error_runtime::catalog;
use example_domain::StockError;
use serde_json::Value;

use crate::orders::OrderError;
use crate::send;

#[tokio::test]
async fn each_crates_errors_speak_from_its_own_locales() {
    for (path, status, detail) in [
        ("/holds/5", 409, "Nur noch 3 auf Lager"),
        ("/orders/5", 409, "Nur noch 3 auf Lager"),
        ("/orders/0", 400, "Bestellen Sie mindestens einen Artikel"),
    ] {
        let body: Value = serde_json::from_str(&send(path).await.unwrap()).unwrap();
        assert_eq!(body["status"], status, "{path}");
        assert_eq!(body["detail"], detail, "{path}");
    }
    assert_eq!(send("/orders/1").await.unwrap(), "2 left");
}

#[test]
fn the_catalog_has_both_crates_errors() {
    assert_eq!(catalog![OrderError].codes(), ["empty_order", "out_of_stock"]);
    assert_eq!(catalog![OrderError, StockError].codes(), ["empty_order", "out_of_stock"]);
}

#[test]
fn the_manual_shows_this_code() {
    let page = include_str!("../../../docs/guides/workspaces.md");
    let domain = include_str!("../domain/src/lib.rs").split("\n\n").skip(2).take(1);
    for item in domain.chain(include_str!("orders.rs").split("\n\n").skip(2)) {
        assert!(page.contains(item), "{item}");
    }
    let assertion = page.lines().find(|line| line.starts_with("assert_eq!")).unwrap();
    assert!(include_str!("tests.rs").contains(assertion), "{assertion}");
}
