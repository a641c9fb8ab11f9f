//! async-graphql 7: one extension that translates, hides and logs the errors of a whole schema.
//!
//! See [`ErrorExtension`].

mod rendered;
mod response;
mod source;

use std::any::{Any, TypeId};
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use async_graphql::async_trait::async_trait;
use async_graphql::extensions::{
    Extension, ExtensionContext, ExtensionFactory, NextPrepareRequest, NextRequest, NextResolve,
    NextSubscribe, ResolveInfo,
};
use async_graphql::futures_util::stream::BoxStream;
use async_graphql::futures_util::{FutureExt, StreamExt};
use async_graphql::{
    Data, PathSegment, QueryPathNode, QueryPathSegment, Request, Response, ServerError,
    ServerResult, Value,
};

use crate::error::{Report, panic_text};
use crate::failure::Context;
use crate::renderer::Renderer;

/// Renders the errors of a schema's queries, mutations and subscriptions, and catches their panics.
///
/// It knows [`Report`], [`CommonError`](crate::CommonError), [`Upstream`](crate::Upstream) and each
/// type that the renderer [recognizes](crate::RendererBuilder::recognize) or has a
/// [rule](crate::RendererBuilder::rule) for. Whatever else `?` converts is the generic 500, and its
/// text goes to the log alone. An error with no source passes unchanged: GraphQL's own, and also
/// `Error::new(e.to_string())`.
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
}

impl ErrorExtension {
    /// Takes the renderer's languages, overrides, rules, limits and hooks.
    pub fn new(renderer: Renderer) -> Self {
        Self { renderer }
    }
}

impl ExtensionFactory for ErrorExtension {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(OperationExtension(Arc::new(Operation {
            renderer: self.renderer.clone(),
            given_context: Mutex::new(None),
            made_id: OnceLock::new(),
        })))
    }
}

/// One query, mutation or subscription.
struct Operation {
    renderer: Renderer,
    /// The hooks that see a response are not shown the request's data, so it is kept here.
    given_context: Mutex<Option<Context>>,
    made_id: OnceLock<String>,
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
            context.languages = given.languages.clone();
            if given.utc_offset != 0 {
                context.utc_offset = given.utc_offset;
            }
            context.path = given.path.clone().or(context.path);
            context.request_id = given.request_id.clone().or(context.request_id);
            context.trace_id = given.trace_id.or(context.trace_id);
        }
        if context.request_id.is_none() {
            let id = self.made_id.get_or_init(|| format!("{:032x}", fastrand::u128(..)));
            context.request_id = Some(id.clone());
        }
        context
    }

    fn finish(&self, outcome: Result<Response, Box<dyn Any + Send>>) -> Response {
        let mut response = match outcome {
            Ok(response) => response,
            Err(payload) => Response::from_errors(vec![panic_error(&*payload)]),
        };
        if response.errors.iter().any(|error| error.source.is_some()) {
            response::render_errors(&mut response, &self.renderer, &self.context());
        }
        response
    }
}

/// A subscription's stream outlives the borrow of its extension, so the two share the operation.
struct OperationExtension(Arc<Operation>);

#[async_trait]
impl Extension for OperationExtension {
    async fn request(&self, context: &ExtensionContext<'_>, next: NextRequest<'_>) -> Response {
        self.0.finish(AssertUnwindSafe(next.run(context)).catch_unwind().await)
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
        outcomes.map(move |outcome| operation.finish(outcome)).boxed()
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
    error.source = Some(Arc::new(Report::internal(panic_text(payload))));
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
