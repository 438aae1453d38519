//! Markov chains and their properties in the PRISM language.

mod answer;
mod export;
mod expression;
mod lexer;
mod model;
mod names;
mod parser;
mod property;
mod resolve;
mod space;
mod typing;

use crate::base::error::{Mistake, Parsed};
use crate::base::limits::Limits;
use crate::base::source::Span;
use model::Model;
use property::Property;

/// A model with one property, read and type-checked.
pub struct Query {
    file: String,
    model: Model,
    property: Property<expression::Expression>,
}

/// Bad input in a model, at a line of it; line 0 is the property.
struct Flaw {
    line: usize,
    message: String,
}

type Read<T> = Result<T, Flaw>;

fn flaw<T>(line: usize, message: impl Into<String>) -> Read<T> {
    Err(Flaw { line, message: message.into() })
}

impl Query {
    /// `settings` names the constants whose values each evaluation will supply.
    pub fn new(
        file: (String, Span),
        text: &str,
        property: (String, Span),
        settings: Vec<(String, Span)>,
        limits: &Limits,
    ) -> Parsed<Query> {
        let located = |flaw: Flaw| match flaw.line {
            0 => Mistake::new(property.1, format!("in the property: {}", flaw.message)),
            line => Mistake::new(file.1, format!("{}:{line}: {}", file.0, flaw.message)),
        };
        let written = parser::model(text, limits).map_err(located)?;
        names::check(&written).map_err(located)?;
        let asked = property::parse(&property.0, limits).map_err(located)?;
        let names: Vec<&str> = settings.iter().map(|(name, _)| name.as_str()).collect();
        let resolver = resolve::Resolver::new(&written, &names, limits).map_err(located)?;
        let (model, property) = resolver.resolve(asked).map_err(located)?;
        for (place, (name, span)) in settings.iter().enumerate() {
            let message = match written.constants.iter().find(|constant| constant.name == *name) {
                _ if names[..place].contains(&name.as_str()) => format!("`{name}` is set twice"),
                Some(constant) if constant.value.is_some() => {
                    format!("`{name}` already has a value, on line {} of {}", constant.line, file.0)
                }
                None if !model.constants.iter().any(|(used, _, _)| used == name) => {
                    format!("{} has no constant `{name}`", file.0)
                }
                _ => continue,
            };
            let open = written
                .constants
                .iter()
                .filter(|constant| constant.value.is_none())
                .map(|constant| constant.name.as_str());
            return Err(
                Mistake::new(*span, message).suggesting(name, open.filter(|other| other != name))
            );
        }
        Ok(Query { file: file.0, model, property })
    }
}
