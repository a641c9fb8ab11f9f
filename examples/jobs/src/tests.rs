use serde_json::Value;

use super::*;

async fn problem(app: &Router, id: u32, language: &str) -> Value {
    serde_json::from_str(&ask(app, id, language).await.unwrap()).unwrap()
}

#[tokio::test]
async fn each_reader_gets_the_stored_failure_in_their_language() {
    let renderer = renderer().unwrap();
    let app = app(run_exports(&renderer).unwrap(), renderer);

    let english = problem(&app, 1, "en").await;
    assert_eq!(english["detail"], "An export takes 10,000 rows, and this one has 25,000");
    let german = problem(&app, 1, "de").await;
    assert_eq!(german["detail"], "Ein Export fasst 10.000 Zeilen, dieser hat 25.000");
    assert_eq!(german["instance"], "/exports/1");

    let hidden = problem(&app, 3, "de").await;
    assert_eq!(hidden["status"], 500);
    assert_ne!(hidden["detail"], problem(&app, 3, "en").await["detail"]);
    assert_eq!(ask(&app, 4, "de").await.unwrap(), "done");
    assert_eq!(problem(&app, 5, "de").await["status"], 404);
}

#[tokio::test]
async fn a_failure_whose_variant_is_gone_keeps_its_text() {
    let renderer = renderer().unwrap();
    let database = run_exports(&renderer).unwrap();
    let rename = "update exports set failure = json_set(failure, '$.code', 'retired') where id = 2";
    database.execute(rename, []).unwrap();

    let body = problem(&app(database, renderer), 2, "de").await;
    assert_eq!(body["code"], "retired");
    assert_eq!(body["detail"], "There is no column \"colour\"");
}
