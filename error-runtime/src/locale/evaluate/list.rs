//! `LIST()`: values joined with the language's "and" or "or".

use error_locale::builtins::{ListOptions, ListStyle, ListType};
use error_locale::language::Tag;
use error_locale::packed::program::{Arguments, Expr};
use icu_list::ListFormatter;
use icu_list::options::{ListFormatterOptions, ListLength};

use super::{Evaluator, Value};
use crate::error::Param;

/// The texts of a list's items, as far as they can show.
struct Items {
    texts: Vec<String>,
    /// The bytes so far, with one for each separator.
    size: usize,
    limit: usize,
}

impl Items {
    /// Returns whether there is room for more. It takes one item past the limit, so that a list
    /// that is cut has no "and" before an item that was not its last.
    fn push(&mut self, item: Param<'_>) -> bool {
        if matches!(item, Param::None) {
            return true;
        }
        let has_room = self.size <= self.limit;
        let text = item.to_text(self.limit);
        self.size += text.len() + 1;
        self.texts.push(text);
        has_room
    }
}

impl Evaluator<'_> {
    /// An argument that is a list gives its items, and any other is one item.
    pub(super) fn list(&self, arguments: Arguments<'_>) -> String {
        let limit = self.options.max_value_bytes;
        let mut options = ListOptions::default();
        let mut items = Items { texts: Vec::new(), size: 0, limit };
        for argument in arguments.iter() {
            match argument {
                ("", expression) => self.add_items(expression, &mut items),
                // The message was checked, unless it was meant for a function that is not registered.
                (name, Expr::String(text)) => drop(options.set(name, text)),
                _ => {}
            }
        }
        match formatter(self.locale, options) {
            Some(formatter) => Param::Display(&formatter.format(items.texts.iter())).to_text(limit),
            None => Param::List(&items.texts).to_text(limit),
        }
    }

    fn add_items(&self, expression: Expr<'_>, items: &mut Items) {
        match self.value(expression) {
            Value::Param(list) if list.is_list() => {
                list.each(&mut |item| match self.translated(Value::Param(item)) {
                    Value::Text(text) => items.push(Param::Text(&text)),
                    _ => items.push(item),
                })
            }
            value => {
                if !matches!(value, Value::Param(Param::None)) {
                    let mut text = String::new();
                    self.print_value(value, &mut text);
                    items.push(Param::Text(&text));
                }
            }
        }
    }
}

fn formatter(locale: Tag, options: ListOptions) -> Option<ListFormatter> {
    let length = match options.style {
        ListStyle::Long => ListLength::Wide,
        ListStyle::Short => ListLength::Short,
        ListStyle::Narrow => ListLength::Narrow,
    };
    let load = match options.kind {
        ListType::Conjunction => ListFormatter::try_new_and,
        ListType::Disjunction => ListFormatter::try_new_or,
        ListType::Unit => ListFormatter::try_new_unit,
    };
    load((&locale.to_icu()).into(), ListFormatterOptions::default().with_length(length)).ok()
}
