//! Stand-ins for unknown functions under a sum, an integral, a limit or a derivative.
//!
//! A step that holds for every function holds for these, so one that fails for them is false. Each
//! has a free parameter, which also tells on which side of a step the function appears.

use crate::base::limits::Limits;
use crate::base::source::Span;
use crate::syntax::audit::{Clause, Word};
use crate::syntax::plain;
use crate::syntax::tree::{Expr, Node};

/// How far the ranges of a step go. A stand-in falls fast enough for them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Finite,
    ToInfinity,
    BothWays,
}

impl Reach {
    pub fn of(expr: &Expr) -> Reach {
        let ends = expr.descendants().into_iter().flat_map(|part| match &part.node {
            Node::Call(name, arguments) if name == "sum" || name == "integral" => &arguments[2..],
            _ => &[],
        });
        let reach = |end: &Expr| match (end.as_name(), end.as_negation().and_then(Expr::as_name)) {
            (Some("inf"), _) => Reach::ToInfinity,
            (_, Some("inf")) => Reach::BothWays,
            _ => Reach::Finite,
        };
        ends.map(reach).fold(Reach::Finite, Reach::max)
    }
}

pub fn parameter_of(function: &str) -> String {
    format!("{}_any", function.trim_end_matches('_'))
}

/// A function with no symmetry, and of a degree that no simple rule of quadrature is exact for.
/// Each `serial` gives another.
pub fn stand_in(
    name: &str,
    arity: usize,
    serial: usize,
    reach: Reach,
    span: Span,
) -> Option<Clause> {
    let (free, parameters): (_, Vec<String>) =
        (parameter_of(name), (1..=arity).map(|place| format!("t{place}")).collect());
    let shape = |(place, t): (usize, &String)| {
        let [low, high] = [2, 37].map(|base| base + serial + 3 * place);
        match reach {
            Reach::Finite => format!("({free} + {t}/{low} + {t}^4/{high})"),
            Reach::ToInfinity => format!("({free} + {t}^2/{low})/3^{t}"),
            Reach::BothWays => format!("({free} + {t}/{low} + {t}^2)*exp(-{t}^2)"),
        }
    };
    let factors: Vec<String> = parameters.iter().enumerate().map(shape).collect();
    let text = factors.join("*") + if arity > 1 && reach == Reach::Finite { " + t1" } else { "" };
    let mut body = plain::expression(&text, span.source, &Limits::DEFAULT).ok()?;
    body.place_at(Span { latex: true, end: span.start, ..span });
    let parameters = parameters.into_iter().map(|parameter| Expr::name(parameter, span)).collect();
    Some(Clause {
        name: Word { text: name.into(), span },
        parameters,
        body,
        conditions: Vec::new(),
    })
}
