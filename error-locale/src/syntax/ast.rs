//! A Fluent file's entries, as spans of its text.

/// A range of bytes in a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

/// A message or a term.
#[derive(Debug)]
pub struct Entry {
    /// The id, with a term's leading `-`.
    pub id: Span,
    /// All of its lines.
    pub span: Span,
    /// The text after `=`.
    pub value: Option<Pattern>,
    /// The `.name = text` lines.
    pub attributes: Vec<(Span, Pattern)>,
}

/// Text with placeables in it.
pub type Pattern = Vec<Element>;

/// A piece of a [`Pattern`].
#[derive(Debug)]
pub enum Element {
    /// Plain text.
    Text(Span),
    /// `{ … }`.
    Placeable(Expression),
}

/// What a placeable or an argument holds.
#[derive(Debug)]
pub enum Expression {
    /// A string literal, between its quotes and still escaped.
    String(Span),
    /// A number literal.
    Number(Span),
    /// A variable, without its `$`.
    Variable(Span),
    /// A message or a term.
    Reference(Box<Reference>),
    /// A function's name and arguments.
    Call(Span, Vec<Argument>),
    /// A selector and its variants.
    Select(Box<Expression>, Vec<Variant>),
    /// A placeable inside another.
    Nested(Box<Expression>),
}

/// A use of a message or a term.
#[derive(Debug)]
pub struct Reference {
    /// The id, with a term's leading `-`.
    pub id: Span,
    /// The attribute, if one is named.
    pub attribute: Option<Span>,
    /// A term's arguments.
    pub arguments: Vec<Argument>,
}

/// An argument of a function or a term.
#[derive(Debug)]
pub struct Argument {
    /// Absent for a positional one.
    pub name: Option<Span>,
    /// A literal, if it is named.
    pub value: Expression,
}

/// One choice of a selector.
#[derive(Debug)]
pub struct Variant {
    /// A name or a number.
    pub key: Span,
    /// Whether it is marked `*`.
    pub is_default: bool,
    /// Its text.
    pub value: Pattern,
}
