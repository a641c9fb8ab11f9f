//! The steps of a request and its response that every layer over `http` types takes.

use std::sync::Arc;

use http::header::CONTENT_LENGTH;
use http::{HeaderName, Request, Response, Uri};

use super::body::{ErrorBody, InnerBody};
use crate::door::{ErrorRef, Head, HeaderText, InLayer, Incoming, Mark, Serving, Setup};

/// Notes what a failure needs of a request. `uri` finds the address that the client sent.
pub(crate) fn begin<B>(
    setup: &Arc<Setup>,
    request: &mut Request<B>,
    uri: impl FnOnce(&Request<B>) -> &Uri,
) -> Serving {
    let is_nested = request.extensions_mut().insert(InLayer).is_some();
    let path = uri(request).path_and_query().map(|path| path.as_str()).unwrap_or_default();
    let headers =
        &mut request.headers().iter().map(|(name, value)| (name.as_str(), value.as_bytes()));
    let locale = request.extensions().get().copied();
    Serving::new(
        setup,
        Incoming { method: request.method().as_str(), path, headers, is_nested, locale },
    )
}

/// The response to a failure that has come as far as the layer, such as a panic.
pub(crate) fn fail<B>(error: ErrorRef<'_>, serving: &mut Serving) -> Response<ErrorBody<B>> {
    let (mut response, mark): (Response<Vec<u8>>, _) = serving.respond(error);
    response.set_mark(mark);
    serving.log_sent(&response);
    let (head, bytes) = response.into_parts();
    with_body(Response::from_parts(head, ()), bytes, serving.is_head())
}

/// Replaces a bare error, logs the failure that is sent, and lets a stream go on with the request.
pub(crate) fn finish<B: InnerBody>(
    mut response: Response<B>,
    serving: &mut Serving,
) -> Response<ErrorBody<B>> {
    let is_head = serving.is_head();
    let length = response.body().size_hint().exact();
    // A router inside the layer has dropped the body of a `HEAD`.
    if serving.must_replace(&mut response, length.filter(|_| !is_head)) {
        let (head, old_body) = response.into_parts();
        let mut head = Response::from_parts(head, ());
        let mut old_body = std::pin::pin!(old_body);
        let (bytes, _) = serving.replace(&mut head, None, &mut |context| {
            let frame = old_body.as_mut().poll_frame(context);
            frame.map(|frame| Some(frame?.ok()?.into_data().unwrap_or_default()))
        });
        return with_body(head, bytes, is_head);
    }
    serving.log_sent(&response);
    let streaming = length.is_none().then(|| serving.streaming(response.status().as_u16()));
    response.map(|body| ErrorBody::own(body, streaming))
}

/// A router, which drops the body of a `HEAD` for its own responses, may be inside the layer.
fn with_body<B>(mut head: Response<()>, bytes: Vec<u8>, is_head: bool) -> Response<ErrorBody<B>> {
    if is_head {
        head.headers_mut().insert(CONTENT_LENGTH, bytes.len().into());
        return head.map(|()| ErrorBody::default());
    }
    head.map(|()| ErrorBody::rendered(bytes))
}

impl<B> Head for Response<B> {
    fn status(&self) -> u16 {
        self.status().as_u16()
    }

    fn set_status(&mut self, status: u16) {
        *self.status_mut() = status.try_into().unwrap_or(self.status());
    }

    fn has_header(&self, name: &HeaderName, test: fn(&[u8]) -> bool) -> bool {
        self.headers().get_all(name).iter().any(|value| test(value.as_bytes()))
    }

    fn add_header(&mut self, name: &HeaderName, value: HeaderText<'_>) {
        value.append_to(self.headers_mut(), name);
    }

    fn remove_header(&mut self, name: &HeaderName) {
        self.headers_mut().remove(name);
    }

    fn mark(&self) -> Option<Mark> {
        self.extensions().get().cloned()
    }

    fn set_mark(&mut self, mark: Mark) {
        self.extensions_mut().insert(mark);
    }
}
