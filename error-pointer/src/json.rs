//! A JSON body.

use serde::de::DeserializeOwned;

use crate::document::Document;
use crate::model::Model;
use crate::trials::Complaint;
use crate::{Step, wrong_shape};

/// What is wrong with a body.
pub enum Fault {
    /// It is not JSON. The error's text may quote the input.
    Malformed(serde_json::Error),
    /// It does not fit the type: the code of the broken rule, and the way to the value.
    WrongShape(&'static str, Vec<Step>),
}

/// Decodes a body, or names the value at fault without repeating it.
pub fn decode<T: DeserializeOwned>(body: &[u8]) -> Result<T, Fault> {
    let error = match serde_json::from_slice(body) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    let Ok(text) = str::from_utf8(body) else { return Err(Fault::Malformed(error)) };
    let Some(document) = Document::parse(text) else { return Err(Fault::Malformed(error)) };

    // Tracking the path costs time, so only a body that has failed pays for it.
    let mut deserializer = serde_json::Deserializer::from_slice(body);
    let Err(tracked) = serde_path_to_error::deserialize::<_, T>(&mut deserializer) else {
        return Err(Fault::Malformed(error));
    };
    let complaint = Complaint::of_json(tracked.inner());
    let model = Model::of::<T>();
    let (code, steps) = wrong_shape::find(&document, tracked.path(), &complaint, model, check::<T>);
    Err(Fault::WrongShape(code, steps))
}

pub(crate) fn check<T: DeserializeOwned>(text: &str) -> Option<Complaint> {
    let error = serde_json::from_slice::<T>(text.as_bytes()).err()?;
    Some(Complaint::of_json(&error))
}
