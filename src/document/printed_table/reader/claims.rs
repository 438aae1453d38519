//! The table's claim for one cell.

use super::Reader;
use super::captions::Mention;
use crate::algebra::rationals;
use crate::base::error::{Mistake, Parsed};
use crate::document::printed_table::Doubts;
use crate::document::printed_table::number::Number;
use crate::syntax::audit::{Claim, Word};
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node, Relation};

impl Reader<'_> {
    /// A cell that cannot be read is an error of its own, and costs the others nothing.
    pub(super) fn unread(&self, id: Word, name: &str, mistake: Mistake) -> (Claim, Doubts) {
        let (place, mut claim) = (Expr::name(name, id.span), Claim { id, ..self.table.clone() });
        fill(&mut claim.statement.chain, name, &place);
        (claim, Doubts { reading: Some(mistake), remark: None, is_unread: true })
    }

    /// The table's claim for one printed value, where its row and column make these settings.
    /// A `far_doubt` comes from elsewhere in the table.
    pub(super) fn claim(
        &self,
        id: Word,
        name: &str,
        value: Number,
        far_doubt: Option<Mistake>,
        settings: &[&(Word, Number)],
    ) -> Parsed<(Claim, Doubts)> {
        let mut claim = Claim { id, ..self.table.clone() };
        let fixed = &mut claim.statement.fixed;
        fixed.extend(settings.iter().map(|(name, number)| (name.clone(), number.value.clone())));
        for (name, number) in &self.panel {
            match fixed.iter().find(|(known, _)| known.text == name.text) {
                None => fixed.push((name.clone(), number.value.clone())),
                Some((_, other)) if are_equal(other, &number.value) => {}
                Some((_, other)) => {
                    let message = format!("`{}` is set here, and also to {other}", name.text);
                    return Err(Mistake::new(name.span, message));
                }
            }
        }
        let is_carried =
            |(name, _): &&(Word, Expr)| settings.iter().all(|(set, _)| set.text != name.text);
        let carried = || fixed.iter().filter(is_carried);
        carried().try_for_each(|(name, value)| self.check_captions(name, value, false))?;
        let mut stated = self.table.statement.fixed.iter();
        let by_title =
            stated.find_map(|(name, value)| self.check_captions(name, value, true).err());
        fill(&mut claim.statement.chain, name, &value.value);
        let mut numbers = settings.iter().copied().chain(&self.panel).map(|(_, number)| number);
        let remark = value.doubt.as_ref().map(|doubt| doubt.message.clone());
        let reading = value
            .doubt
            .or(by_title)
            .or(self.doubt.clone())
            .or_else(|| numbers.find_map(|number| number.doubt.clone()))
            .or(far_doubt);
        Ok((claim, Doubts { reading, remark, is_unread: false }))
    }

    /// A value from `at` or from an earlier panel does not carry past a caption that differs.
    fn check_captions(&self, name: &Word, value: &Expr, in_title: bool) -> Parsed<()> {
        let agrees =
            |said| self.notation.number(said).is_ok_and(|said| are_equal(&said.value, value));
        match self.mentions.get(&name.text).filter(|own| own.is_in_title == in_title) {
            Some(Mention { name: Word { text, span }, value: said, .. }) if !agrees(said) => {
                Err(Mistake::new(*span, format!("this may set `{text}` for the rows under it"))
                    .with_help(format!("write `{text} = ...` with a number, alone in its row")))
            }
            _ => Ok(()),
        }
    }
}

fn are_equal(one: &Expr, other: &Expr) -> bool {
    let value = |expr| rationals::of_numeral(&Numeral::printed_as(expr)?).ok();
    one.to_string() == other.to_string() || value(one).is_some() && value(one) == value(other)
}

/// Puts a cell in place of its name. A fraction is exact, so a `~` beside it becomes `=`.
fn fill(expr: &mut Expr, name: &str, cell: &Expr) {
    if let (Node::Chain(first, rest), None) = (&mut expr.node, Numeral::printed_as(cell)) {
        let mut is_on_left = first.free_names().contains(&name);
        for (relation, side) in rest {
            let is_on_right = side.free_names().contains(&name);
            if *relation == Relation::Rounds && (is_on_left || is_on_right) {
                *relation = Relation::Equal;
            }
            is_on_left = is_on_right;
        }
    }
    if expr.as_name() == Some(name) {
        *expr = cell.clone();
    } else {
        expr.children_mut().into_iter().for_each(|child| fill(child, name, cell));
    }
}
