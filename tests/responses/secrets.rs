//! No secret reaches production's log, a hook or a report's own text, whatever holds it.

use std::collections::{BTreeMap, LinkedList};
use std::error::Error;
use std::fmt::Debug;
use std::io;
use std::sync::{Arc, Mutex};

use error_runtime::{ApiError, Context, Environment, Renderer, Report};
use fastrand::Rng;
use validator::{ValidationError, ValidationErrors};

use crate::fixtures::every_format;
use crate::support::Logs;

const SECRET: &str = "zq9";
const PUBLIC: &str = "ada";
const CAPACITY: usize = 1;

type Boxed = Box<dyn Error + Send + Sync>;

#[derive(Debug, ApiError, thiserror::Error, PartialEq, Eq, PartialOrd, Ord)]
#[api_error(status = 401, untranslated)]
enum Login {
    #[error("pin {0}")]
    #[api_error(detail = "Wrong { $arg0 }")]
    Pin(#[api_error(sensitive)] String),
    #[error("user {0}")]
    #[api_error(detail = "No { $arg0 }")]
    User(String),
}

/// No value of it has a secret, though it holds itself.
#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(status = 404, untranslated)]
enum Harmless {
    #[error("no {0}")]
    Missing(String),
    #[error("again {0:?}")]
    Again(Mutex<Vec<(Harmless, u8)>>),
}

/// A container of the application's, with no impl of ours.
#[derive(Debug, thiserror::Error)]
#[error("bag of {0:?}")]
struct Bag<T: Debug, const N: usize>([T; N]);

/// A foreign error that gives away its argument as its cause.
#[derive(Debug, thiserror::Error)]
#[error("gave up")]
struct Retried<E>(#[source] E);

/// It has no bound through which to see that its argument is an error.
#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated, detail = "Because { $arg0 }")]
struct Unbounded<E>(E);

#[derive(Debug, ApiError)]
#[api_error(status = 400, untranslated)]
enum Bounded<E: ApiError, Id> {
    Seen(E, Id),
    Locked(Mutex<E>),
}

#[derive(Debug, ApiError, thiserror::Error)]
#[api_error(status = 400, untranslated)]
enum Node {
    #[error("{0}")]
    #[api_error(transparent)]
    Login(Login),
    #[error("{0}")]
    #[api_error(transparent)]
    Wrapper(Box<Node>),
    #[error("{0:?}")]
    #[api_error(transparent)]
    Report(Report),
    #[error("{0}")]
    #[api_error(internal)]
    Internal(#[source] Box<Node>),
    #[error("{0}")]
    #[api_error(display)]
    Shown(Arc<Node>),
    #[error("{0}")]
    #[api_error(detail = "After { $arg0 }")]
    Used(Box<Node>),
    #[error("{0:?}")]
    List(#[api_error(param)] Vec<Node>),
    #[error("{0:?}")]
    Numbered(BTreeMap<u8, Option<(usize, Node)>>),
    #[error("{0:?}")]
    Dynamic(Box<dyn ApiError + Send + Sync>),
    #[error("{0:?}")]
    Seen(Box<Bounded<Node, u8>>),
    #[error("{0:?}")]
    Reports(Mutex<Vec<(Report, u8)>>),
    #[error("{0:?}")]
    Harmless(LinkedList<(Harmless, u8)>),

    // Their values cannot be walked, so their types alone decide.
    #[error("{0:?}")]
    First(Vec<(Node, usize)>),
    #[error("{0:?}")]
    Both(Box<[(Node, Login)]>),
    #[error("{0:?}")]
    Keys(BTreeMap<Login, Harmless>),
    #[error("{0:?}")]
    Triple(Box<(u8, [Node; 1], u8)>),
    #[error("{0}")]
    #[api_error(detail = "In { $arg0 }")]
    Bag(Box<Bag<Node, CAPACITY>>),
    #[error("{0:?}")]
    Outcome(Result<(), Box<dyn ApiError + Send + Sync>>),
    #[error("retried")]
    Retried(#[source] Retried<Box<Node>>),
    #[error("{0:?}")]
    #[api_error(transparent)]
    Unbounded(Box<Unbounded<Node>>),
    #[error("{0:?}")]
    Locked(Box<Bounded<Node, u8>>),
    #[error("{0:?}")]
    Id(Box<Bounded<Login, Node>>),

    #[error("{0}")]
    #[api_error(transparent)]
    Sensitive(#[api_error(sensitive)] Report),
    #[error(transparent)]
    SensitiveCause(#[api_error(sensitive)] Boxed),
    #[error("{0}")]
    #[api_error(display)]
    Invalid(Box<ValidationErrors>),
    #[error("{0}")]
    Io(#[api_error(param)] io::Error),
    #[error("{0}")]
    IoSource(#[source] io::Error),
    #[error("{0}")]
    Erased(Boxed),
    #[error("{0:#}")]
    Anyhow(anyhow::Error),
}

fn rejected() -> ValidationErrors {
    let mut error = ValidationError::new("length");
    error.add_param("value".into(), &SECRET);
    let mut errors = ValidationErrors::new();
    errors.add("password", error);
    errors
}

fn user() -> Login {
    Login::User(PUBLIC.into())
}

fn missing() -> Harmless {
    Harmless::Missing(PUBLIC.into())
}

fn sensitive_batch() -> Node {
    let items = [Login::User(SECRET.into()), Login::User(SECRET.into())];
    Node::Sensitive(Report::batch(items))
}

fn hidden_by_anyhow() -> anyhow::Error {
    anyhow::Error::from_boxed(Box::new(rejected()))
}

const SECRET_LEAVES: &[fn() -> Node] = &[
    || Node::Login(Login::Pin(SECRET.into())),
    || Node::Keys([(Login::Pin(SECRET.into()), missing())].into()),
    || Node::Sensitive(Report::internal(SECRET)),
    || Node::Sensitive(Login::User(SECRET.into()).with_title(SECRET).with_meta("a", SECRET)),
    || Node::Sensitive(user().with_detail(SECRET).with_cause(SECRET)),
    sensitive_batch,
    || Node::SensitiveCause(Box::new(Retried(io::Error::other(SECRET)))),
    || Node::Invalid(Box::new(rejected())),
    || Node::Io(io::Error::other(rejected())),
    || Node::IoSource(io::Error::other(rejected())),
    || Node::Erased(Box::new(rejected())),
    || Node::Erased(Box::new(io::Error::other(rejected()))),
    || Node::Anyhow(anyhow::Error::new(rejected()).context("cannot sign up")),
    || Node::Anyhow(hidden_by_anyhow()),
    || Node::Report(io::Error::other(rejected()).into()),
    || Node::Report(Report::internal(Retried(Box::new(rejected())))),
    || Node::Report(anyhow::Error::new(rejected()).context("cannot sign up").into()),
    || Node::Report(hidden_by_anyhow().context("cannot sign up").into()),
    || Node::Report(user().with_cause(rejected())),
    || Node::Report(user().with_cause(hidden_by_anyhow())),
];

const PUBLIC_LEAVES: &[fn() -> Node] = &[
    || Node::Login(user()),
    || Node::Harmless([(Harmless::Again(Mutex::new(vec![(missing(), 1)])), 1)].into()),
    || Node::Io(io::Error::other(PUBLIC)),
    || Node::Erased(PUBLIC.into()),
    || Node::Anyhow(anyhow::anyhow!(PUBLIC)),
];

/// These hide a text only if the value in them has a secret.
const WALKED: &[fn(Node) -> Node] = &[
    |node| Node::Wrapper(Box::new(node)),
    |node| Node::Report(node.into()),
    |node| Node::Internal(Box::new(node)),
    |node| Node::Shown(Arc::new(node)),
    |node| Node::Used(Box::new(node)),
    |node| Node::List(vec![Node::Login(Login::User("bob".into())), node]),
    |node| Node::Numbered([(1, Some((1, node)))].into()),
    |node| Node::Dynamic(Box::new(node)),
    |node| Node::Seen(Box::new(Bounded::Seen(node, 1))),
    |node| Node::Report(Report::batch([node])),
    |node| Node::Report(anyhow::Error::new(Report::from(node)).into()),
];

/// A report in these prints its first text alone, or the type decides.
const OTHERS: &[fn(Node) -> Node] = &[
    |node| Node::Reports(Mutex::new(vec![(node.into(), 1)])),
    |node| Node::Report(Report::batch([Node::Login(user()), node])),
    |node| Node::Report(Report::partial([1], [node, Node::Login(user())])),
    |node| Node::Report(user().with_cause(Report::from(node))),
    |node| Node::First(vec![(node, 1)]),
    |node| Node::Both([(node, user())].into()),
    |node| Node::Triple(Box::new((1, [node], 1))),
    |node| Node::Bag(Box::new(Bag([node]))),
    |node| Node::Outcome(Err(Box::new(node))),
    |node| Node::Retried(Retried(Box::new(node))),
    |node| Node::Unbounded(Box::new(Unbounded(node))),
    |node| Node::Locked(Box::new(Bounded::Locked(Mutex::new(node)))),
    |node| Node::Id(Box::new(Bounded::Seen(user(), node))),
    |node| Node::Sensitive(node.into()),
];

/// Gathers all that is kept of a failure, in every format.
struct Observer {
    renderers: Vec<Renderer>,
    hooked: Arc<Mutex<String>>,
}

impl Observer {
    fn new(environment: Environment) -> Self {
        let hooked = Arc::new(Mutex::new(String::new()));
        let mut renderers = Vec::new();
        for params in [false, true] {
            let hooked = Arc::clone(&hooked);
            let builder = Renderer::builder().environment(environment).stack_traces(false);
            renderers.extend(every_format(builder.params(params).on_failure(move |event| {
                let seen = format!("{event:?} {:?} {}", event.causes(), event.body());
                hooked.lock().unwrap().push_str(&seen);
            })));
        }
        Self { renderers, hooked }
    }

    /// The log's text and the hook's, for each renderer.
    fn texts(&self, make: &dyn Fn() -> Node) -> Vec<String> {
        let mut texts = Vec::new();
        for renderer in &self.renderers {
            let logs = Logs::of(|| drop(make().render(renderer, &Context::new())));
            assert_eq!(logs.events().len(), 1);
            texts.push(logs.text());
            texts.push(std::mem::take(&mut *self.hooked.lock().unwrap()));
        }
        texts
    }

    #[track_caller]
    fn assert_hidden(&self, make: &dyn Fn() -> Node, case: &str) {
        let mut texts = self.texts(make);
        let report = Report::from(make());
        texts.push(format!("{report} {report:?} {report:#?}"));
        let mut source = report.source();
        while let Some(cause) = source {
            texts.push(format!("{cause} {cause:?}"));
            source = cause.source();
        }
        for text in texts {
            assert!(!text.contains(SECRET), "{case}: {text}");
        }
    }
}

/// A leaf inside wrappers, all of which the seed picks.
fn generated(seed: u64, leaves: &[fn() -> Node], wrappers: &[fn(Node) -> Node]) -> Node {
    let mut rng = Rng::with_seed(seed);
    let mut node = rng.choice(leaves).unwrap()();
    for _ in 0..rng.usize(0..8) {
        node = rng.choice(wrappers).unwrap()(node);
    }
    node
}

#[test]
fn each_secret_shows_in_development_and_not_in_production() {
    let development = Observer::new(Environment::Development);
    let production = Observer::new(Environment::Production);
    for (index, leaf) in SECRET_LEAVES.iter().enumerate() {
        assert!(development.texts(leaf).concat().contains(SECRET), "leaf {index}");
        production.assert_hidden(leaf, &format!("leaf {index}"));
    }
}

#[test]
fn each_wrapper_hides_a_secret_that_it_would_print() {
    let observer = Observer::new(Environment::Production);
    for (index, wrap) in [WALKED, OTHERS].concat().into_iter().enumerate() {
        observer.assert_hidden(&|| wrap(SECRET_LEAVES[0]()), &format!("wrapper {index}"));
    }
}

#[test]
fn every_item_of_a_sensitive_batch_is_hidden_inside_another_batch() {
    let make = || Node::Report(Report::batch([sensitive_batch(), Node::Login(user())]));
    let observer = Observer::new(Environment::Production);
    observer.assert_hidden(&make, "a batch");
    assert!(observer.texts(&make).iter().all(|text| text.contains("user ada")));
}

#[test]
fn no_generated_error_shows_its_secret() {
    let observer = Observer::new(Environment::Production);
    let wrappers = [WALKED, OTHERS].concat();
    for seed in 0..200 {
        let make = || generated(seed, SECRET_LEAVES, &wrappers);
        observer.assert_hidden(&make, &format!("seed {seed}"));
    }
}

#[test]
fn a_generated_error_with_no_secret_keeps_its_text() {
    let observer = Observer::new(Environment::Production);
    for seed in 0..100 {
        for text in observer.texts(&|| generated(seed, PUBLIC_LEAVES, WALKED)) {
            assert!(text.contains(PUBLIC) && !text.contains("[redacted]"), "seed {seed}: {text}");
            assert!(!text.contains("Node::"), "seed {seed}: {text}");
        }
    }
}

#[test]
fn a_secret_at_any_depth_is_hidden() {
    let observer = Observer::new(Environment::Production);
    for wrap in [WALKED[0], WALKED[1], WALKED[2], WALKED[4]] {
        let make = || (0..300).fold(SECRET_LEAVES[0](), |node, _| wrap(node));
        observer.assert_hidden(&make, "300 deep");
    }
}

#[test]
fn where_the_type_decides_the_variant_logs_its_name() {
    let logged = |node: Node| {
        let logs = Logs::of(|| node.log(&Renderer::default(), &Context::new()));
        logs.events()[0]["error"].clone()
    };
    assert_eq!(logged(Node::Invalid(Box::new(rejected()))), "Node::Invalid");
    assert_eq!(logged(Node::First(vec![(Node::Login(user()), 1)])), "Node::First");
    assert_eq!(logged(Node::Harmless([(missing(), 1)].into())), r#"[(Missing("ada"), 1)]"#);
}

/// How a name is spelt does not tell a constant from a type.
#[test]
#[allow(non_upper_case_globals)]
fn a_constant_may_be_spelt_as_a_type() {
    const Size: usize = 1;

    #[derive(Debug, ApiError)]
    #[api_error(status = 400, untranslated)]
    enum Bags<const Own: usize> {
        Secret(Bag<Login, Size>),
        Public(Bag<Harmless, Own>),
    }

    let secret = Report::from(Bags::<1>::Secret(Bag([Login::Pin(SECRET.into())])));
    let public = Report::from(Bags::Public(Bag([Harmless::Missing(PUBLIC.into())])));
    assert!(!format!("{secret:?}").contains(SECRET), "{secret:?}");
    assert!(format!("{public:?}").contains(PUBLIC), "{public:?}");
}
