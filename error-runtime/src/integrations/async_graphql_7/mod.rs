//! async-graphql 7: one extension that translates, hides and logs the errors of a whole schema.
//!
//! See [`ErrorExtension`].
//!
#![doc = include_str!("edges.md")]

mod plain;
mod rendered;
mod response;

use std::any::{Any, TypeId};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use async_graphql::async_trait::async_trait;
use async_graphql::extensions::{
    Extension, ExtensionContext, ExtensionFactory, NextParseQuery, NextPrepareRequest, NextRequest,
    NextResolve, NextSubscribe, NextValidation, ResolveInfo,
};
use async_graphql::futures_util::stream::BoxStream;
use async_graphql::futures_util::{FutureExt, StreamExt};
use async_graphql::parser::types::ExecutableDocument;
use async_graphql::{
    Data, PathSegment, QueryPathNode, QueryPathSegment, Request, Response, SchemaEnv, ServerError,
    ServerResult, ValidationResult, Value, Variables,
};

use self::plain::ArgumentPlaces;
use crate::door::new_request_id;
use crate::{Context, Renderer, Report};

/// Renders the errors of a schema's queries, mutations and subscriptions, and catches their panics.
///
/// It sends the application's own errors as themselves, and so a [`Report`], a
/// [`CommonError`](crate::CommonError), an [`Upstream`](crate::Upstream) and whatever the renderer has
/// a [rule](crate::RendererBuilder::rule) for. Any other error of a resolver is the generic 500, and
/// its text goes to the log alone. GraphQL's own errors, of syntax, validation and arguments, pass
/// unchanged.
///
/// The language and the id are those of a [`Context`] in the request's or the session's data, or
/// else of the request that the web layer is serving. Add it before the schema's other extensions,
/// so that it sees their errors too.
///
/// ```
/// use async_graphql::{EmptyMutation, EmptySubscription, Object, Request, Schema};
/// use error_runtime::async_graphql_7::ErrorExtension;
/// use error_runtime::{CommonError, Context, Renderer};
///
/// struct Query;
///
/// #[Object]
/// impl Query {
///     async fn salary(&self) -> Result<u32, CommonError> {
///         Err(CommonError::Forbidden)
///     }
/// }
///
/// let schema = Schema::build(Query, EmptyMutation, EmptySubscription)
///     .extension(ErrorExtension::new(Renderer::default()))
///     .finish();
/// let request = Request::new("{ salary }").data(Context::new().request_id("7f3a"));
/// # async_graphql::futures_util::FutureExt::now_or_never(async {
/// let response = serde_json::to_value(schema.execute(request).await).unwrap();
/// assert_eq!(
///     response["errors"][0]["extensions"],
///     serde_json::json!({ "code": "forbidden", "status": 403, "request_id": "7f3a" }),
/// );
/// # }).unwrap();
/// ```
#[derive(Clone, Debug)]
pub struct ErrorExtension {
    renderer: Renderer,
    passes_plain_errors: bool,
}

impl ErrorExtension {
    /// Takes the renderer's languages, overrides, rules, limits and hooks.
    pub fn new(renderer: Renderer) -> Self {
        Self { renderer, passes_plain_errors: false }
    }

    /// Sends a resolver's errors that have no source, such as `Error::new("Too late")`, as they are
    /// written. They are not logged.
    #[must_use]
    pub fn pass_plain_errors(mut self) -> Self {
        self.passes_plain_errors = true;
        self
    }
}

impl ExtensionFactory for ErrorExtension {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(OperationExtension(Arc::new(Operation {
            settings: self.clone(),
            arguments: OnceLock::new(),
            is_validated: AtomicBool::new(false),
            given_context: Mutex::new(None),
            made_id: OnceLock::new(),
        })))
    }
}

/// One query, mutation or subscription.
struct Operation {
    settings: ErrorExtension,
    arguments: OnceLock<ArgumentPlaces>,
    /// No resolver runs until the query is valid.
    is_validated: AtomicBool,
    /// The hooks that see a response are not shown the request's data, so it is kept here.
    given_context: Mutex<Option<Context>>,
    made_id: OnceLock<Option<String>>,
}

impl Operation {
    fn keep_context_of(&self, data: &Data) {
        if let Some(value) = data.get(&TypeId::of::<Context>()) {
            let mut given = self.given_context.lock().unwrap_or_else(PoisonError::into_inner);
            *given = value.downcast_ref().cloned();
        }
    }

    /// It is read at each failure, since a resolver may have set the user's language.
    fn context(&self) -> Context {
        #[cfg(feature = "__layer")]
        let mut context = crate::web::context();
        #[cfg(not(feature = "__layer"))]
        let mut context = Context::new();

        if let Some(given) = &*self.given_context.lock().unwrap_or_else(PoisonError::into_inner) {
            context.prefer(given);
        }
        if context.request_id.is_none() {
            let make = || new_request_id(self.settings.renderer.settings());
            context.request_id.clone_from(self.made_id.get_or_init(make));
        }
        context
    }

    /// Whether an error is the application's, and so is ours to render.
    fn must_render(&self, error: &ServerError) -> bool {
        if error.source.is_some() {
            return true;
        }
        if self.settings.passes_plain_errors || !self.is_validated.load(Ordering::Relaxed) {
            return false;
        }
        !self.arguments.get_or_init(ArgumentPlaces::default).is_for_client(error)
    }

    fn finish(
        &self,
        outcome: Result<Response, Box<dyn Any + Send>>,
        schema: &SchemaEnv,
    ) -> Response {
        let mut response = match outcome {
            Ok(response) => response,
            Err(payload) => Response::from_errors(vec![panic_error(&*payload)]),
        };
        if response.errors.iter().any(|error| self.must_render(error)) {
            response::render_errors(&mut response, self, &schema.registry);
        }
        response
    }
}

/// A subscription's stream outlives the borrow of its extension, so the two share the operation.
struct OperationExtension(Arc<Operation>);

#[async_trait]
impl Extension for OperationExtension {
    async fn request(&self, context: &ExtensionContext<'_>, next: NextRequest<'_>) -> Response {
        self.0.finish(AssertUnwindSafe(next.run(context)).catch_unwind().await, context.schema_env)
    }

    fn subscribe<'s>(
        &self,
        context: &ExtensionContext<'_>,
        stream: BoxStream<'s, Response>,
        next: NextSubscribe<'_>,
    ) -> BoxStream<'s, Response> {
        self.0.keep_context_of(context.session_data);
        let operation = Arc::clone(&self.0);
        let outcomes = AssertUnwindSafe(next.run(context, stream)).catch_unwind();
        let schema = context.schema_env.clone();
        outcomes.map(move |outcome| operation.finish(outcome, &schema)).boxed()
    }

    async fn prepare_request(
        &self,
        context: &ExtensionContext<'_>,
        request: Request,
        next: NextPrepareRequest<'_>,
    ) -> ServerResult<Request> {
        // A later extension may refuse the request, or give it a context.
        self.0.keep_context_of(&request.data);
        let request = next.run(context, request).await?;
        self.0.keep_context_of(&request.data);
        Ok(request)
    }

    async fn parse_query(
        &self,
        context: &ExtensionContext<'_>,
        query: &str,
        variables: &Variables,
        next: NextParseQuery<'_>,
    ) -> ServerResult<ExecutableDocument> {
        let document = next.run(context, query, variables).await?;
        self.0.arguments.get_or_init(|| ArgumentPlaces::of(&document));
        Ok(document)
    }

    async fn validation(
        &self,
        context: &ExtensionContext<'_>,
        next: NextValidation<'_>,
    ) -> Result<ValidationResult, Vec<ServerError>> {
        let result = next.run(context).await?;
        self.0.is_validated.store(true, Ordering::Relaxed);
        Ok(result)
    }

    /// A panic that is caught at its field costs no more data than an error there would.
    async fn resolve(
        &self,
        context: &ExtensionContext<'_>,
        info: ResolveInfo<'_>,
        next: NextResolve<'_>,
    ) -> ServerResult<Option<Value>> {
        let node = info.path_node;
        let position = info.field.response_key().pos;
        match AssertUnwindSafe(next.run(context, info)).catch_unwind().await {
            Ok(result) => result,
            Err(payload) => {
                let mut error = panic_error(&*payload);
                error.locations.push(position);
                error.path = path_to(node);
                Err(error)
            }
        }
    }
}

fn panic_error(payload: &(dyn Any + Send)) -> ServerError {
    let mut error = ServerError::new("a resolver panicked", None);
    error.source = Some(Arc::new(Report::of_panic(payload)));
    error
}

fn path_to(node: &QueryPathNode<'_>) -> Vec<PathSegment> {
    let mut path = Vec::new();
    for node in [node].into_iter().chain(node.parents()) {
        path.push(match node.segment {
            QueryPathSegment::Name(name) => PathSegment::Field(name.to_owned()),
            QueryPathSegment::Index(index) => PathSegment::Index(index),
        });
    }
    path.reverse();
    path
}
