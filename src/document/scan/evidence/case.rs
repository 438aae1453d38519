//! What is known about one failing step, in the terms that the signals use.

use super::words;
use crate::document::scan::formats::Link;
use crate::document::scan::meaning::linear::literal;
use crate::document::scan::meaning::symbols::{application, key, symbols_in, underived};
use crate::document::scan::meaning::{Distance, Fact, FactKind};
use crate::document::scan::steps::{Failure, Mend, Step, Strength};
use crate::syntax::latex::prose::Notation;
use crate::syntax::latex::{Meaning, tokens::spell};
use crate::syntax::numeral::Numeral;
use crate::syntax::tree::{Expr, Node, Relation};

/// How the other steps of its chain have fared.
#[derive(Clone, Copy, Default)]
pub struct Neighbours {
    pub one_holds: bool,
    /// Both steps at one of its sides fail, and the outer two sides agree.
    pub isolate_a_side: bool,
}

pub struct Case<'a> {
    pub step: &'a Step<'a>,
    pub failure: &'a Failure<'a>,
    pub neighbours: Neighbours,
    /// None until an edit has been looked for.
    pub mend: Option<Option<Mend>>,
}

impl Case<'_> {
    fn written(&self) -> &[Expr; 2] {
        &self.failure.setting.reading.sides
    }

    pub fn is_numeric(&self) -> bool {
        self.failure.setting.free().is_empty()
    }

    /// Whether it is written in numbers alone.
    pub fn is_arithmetic(&self) -> bool {
        self.is_numeric() && self.failure.setting.facts.is_empty()
    }

    pub fn is_balanced(&self) -> bool {
        !self.is_numeric() && self.failure.setting.unmatched().is_empty()
    }

    pub fn is_lopsided(&self) -> bool {
        self.failure.setting.is_lopsided()
    }

    pub fn is_mended(&self, strength: Strength) -> bool {
        self.mend.iter().flatten().any(|mend| mend.strength == strength)
    }

    pub fn is_beyond_mending(&self) -> bool {
        let is_unmended = matches!(self.mend, Some(None)) || self.is_mended(Strength::Empty);
        is_unmended && !self.is_arithmetic() && !self.has_lost_a_factor()
    }

    /// Whether one side is the other times a simple number, at every sample.
    pub fn has_lost_a_factor(&self) -> bool {
        let ratios: Vec<f64> = self
            .failure
            .samples
            .iter()
            .map(|sample| sample.spot.sides[0][0] / sample.spot.sides[1][0])
            .collect();
        let is_simple = |ratio: f64| {
            [1.0, 2.0, 3.0, 4.0, 6.0, std::f64::consts::PI, std::f64::consts::TAU].iter().any(
                |simple| {
                    [ratio, 1.0 / ratio].iter().any(|own| (own.abs() / simple - 1.0).abs() < 1e-9)
                },
            )
        };
        matches!(self.mend, Some(None))
            && self.is_balanced()
            && ratios.len() > 2
            && ratios
                .iter()
                .all(|ratio| is_simple(*ratio) && (ratio / ratios[0] - 1.0).abs() < 1e-9)
    }

    /// Whether it has a value for a symbol that it seems to use as a variable.
    pub fn mixes_values_and_symbols(&self) -> bool {
        let is_shared = |fact: &Fact| {
            key(&fact.head)
                .is_some_and(|name| self.written().iter().all(|side| side.mentions(&name)))
        };
        let mut values = self.failure.setting.values().peekable();
        !self.is_numeric()
            && values.peek().is_some()
            && (!self.is_balanced() || values.any(is_shared))
    }

    /// The first values of a recursion do not count.
    pub fn farthest_value(&self) -> Option<Distance> {
        let setting = &self.failure.setting;
        let is_fixed = |fact: &&Fact| key(&fact.head).is_some_and(|name| setting.is_fixed(&name));
        setting.values().filter(is_fixed).map(|fact| self.step.scope.distance(fact)).max()
    }

    pub fn has_facts(&self) -> bool {
        !self.failure.setting.facts.is_empty()
    }

    /// An edit can make such a function drop out by chance. It is meant to in `\int_0^0 v = 0`, and
    /// where definitions bring a side to 0, as in `\sum (x_i - m) = 0`.
    pub fn has_a_lone_function(&self) -> bool {
        let is_meant = self.size() <= 8
            || self.has_facts() && self.written().iter().any(|side| literal(side).is_some());
        self.failure.setting.has_lone_stand_in() && !is_meant
    }

    pub fn is_doubtfully_read(&self) -> bool {
        self.failure.setting.reading.doubtful_choices().next().is_some()
    }

    /// Whether nothing but its own text says what its symbols are.
    pub fn is_plain(&self) -> bool {
        !self.has_facts() && !self.is_doubtfully_read() && !self.failure.setting.has_stand_in()
    }

    /// Whether the sides are opposite, and one has an absolute value.
    pub fn may_depend_on_a_sign(&self) -> bool {
        let is_opposite = self.ratio().is_some_and(|ratio| (ratio + 1.0).abs() < 1e-9);
        is_opposite && !self.is_numeric() && self.written().iter().any(|side| side.mentions("abs"))
    }

    pub fn is_later_step(&self) -> bool {
        self.step.sides[0] > 0
    }

    pub fn evaluates_an_operator(&self) -> bool {
        self.failure.setting.has_operator()
            || self.failure.setting.reading.frame.up_to_a_constant.is_some()
    }

    /// The operations and operands of both sides as written.
    pub fn size(&self) -> usize {
        self.written()
            .iter()
            .map(|side| {
                side.descendants().len()
                    - symbols_in(side)
                        .iter()
                        .map(|symbol| symbol.descendants().len() - 1)
                        .sum::<usize>()
            })
            .sum()
    }

    /// An edit that makes a long side constant shows that it was no equation.
    pub fn may_be_an_equation(&self) -> bool {
        let is_worked =
            self.has_facts() && self.written().iter().all(|side| literal(side).is_none());
        let is_explained = self.is_mended(Strength::Tight)
            && (self.size() > 8 || is_worked || self.evaluates_an_operator());
        self.has_a_bare_side() && !is_explained
    }

    /// `x^2 + x = 6`, or `x = 2x - 1`.
    fn has_a_bare_side(&self) -> bool {
        let setting = &self.failure.setting;
        let is_bare = |side: usize| {
            setting.leaves[side].is_empty()
                || setting.sides[side]
                    .as_name()
                    .is_some_and(|name| setting.leaves[side].contains(name))
        };
        !self.is_numeric() && (is_bare(0) || is_bare(1))
    }

    /// Whether its left side is a symbol that already had a definition or a value of its own.
    pub fn renames(&self) -> bool {
        let is_head = |fact: &&Fact| {
            let (head, own) = (&fact.head, &self.written()[0]);
            key(head) == key(own)
                || fact.kind == FactKind::Function
                    && !self.is_later_step()
                    && head.free_names().first() == own.free_names().first()
                    && own.children().iter().all(|argument| argument.as_name().is_some())
        };
        let is_worked_out = self.works_out_a_value() && !self.is_put_as_a_condition();
        !is_worked_out
            && key(&self.written()[0]).is_some()
            && self.failure.setting.facts.iter().any(is_head)
    }

    /// `e = 0.2`, which is too far from 2.718 to be a slip in that.
    pub fn renames_a_constant(&self) -> bool {
        let is_far = self.ratio().is_some_and(|ratio| (ratio - 1.0).abs() > 0.05);
        matches!(self.written()[0].as_name(), Some("e" | "pi" | "i"))
            && is_far
            && !self.evaluates_an_operator()
    }

    /// `y(0) = 1`, standing alone.
    pub fn may_set_a_start(&self) -> bool {
        let [call, value] = self.written();
        let is_at_a_number = application(underived(call)).is_some_and(|(_, arguments)| {
            arguments.iter().all(|argument| literal(argument).is_some())
        });
        is_at_a_number
            && literal(value).is_some_and(|value| value.is_integer())
            && self.step.scope.chain.links.len() == 1
            && self.farthest_fact() > Some(Distance::Paragraph)
    }

    /// Whether it leaves free a variable in which its chain also integrates.
    pub fn changes_its_variable(&self) -> bool {
        let setting = &self.failure.setting;
        setting.reading.frame.up_to_a_constant.iter().any(|variable| {
            setting
                .free()
                .iter()
                .filter_map(|name| setting.lowering.variables.get(name))
                .any(|symbol| self.step.is_other_variable(&underived(symbol).to_string(), variable))
        })
    }

    /// Whether an arrow leads to it from the only formula that it rests on.
    pub fn is_a_consequence(&self) -> bool {
        let (chain, facts) = (self.step.scope.chain, &self.failure.setting.facts);
        chain.site.formula.is_consequence
            && !facts.is_empty()
            && facts.iter().all(|fact| fact.chain + 1 == chain.number)
    }

    fn ratio(&self) -> Option<f64> {
        self.failure.samples.first().map(|sample| sample.spot.sides[0][0] / sample.spot.sides[1][0])
    }

    /// Whether it gives a defined symbol a number, where its own sentence has just set the inputs.
    pub fn works_out_a_value(&self) -> bool {
        let own = key(underived(&self.written()[0]));
        let mut inputs =
            self.failure.setting.values().filter(|value| key(&value.head) != own).peekable();
        self.is_numeric()
            && inputs.peek().is_some()
            && inputs.all(|value| self.step.scope.distance(value) == Distance::Sentence)
    }

    pub fn farthest_fact(&self) -> Option<Distance> {
        self.failure.setting.facts.iter().map(|fact| self.step.scope.distance(fact)).max()
    }

    pub fn uses(&self, kind: FactKind) -> bool {
        self.failure.setting.facts.iter().any(|fact| fact.kind == kind)
    }

    pub fn is_declared(&self) -> bool {
        let is_declared = |name: &str| {
            matches!(self.step.reader.context.meaning(name), Meaning::Value | Meaning::Function(_))
        };
        let setting = &self.failure.setting;
        setting.sides.iter().flat_map(Expr::free_names).any(is_declared)
            && setting.free().iter().all(|name| is_declared(name))
    }

    pub fn has(&self, notation: Notation) -> bool {
        self.failure.setting.reading.notations.contains(&notation)
    }

    pub fn is_approximation(&self) -> bool {
        self.step.relation == Relation::Rounds
    }

    pub fn is_inequality(&self) -> bool {
        !matches!(self.step.relation, Relation::Equal | Relation::Rounds)
    }

    /// `1 = 2` or `0 = 2\pi`, with no working between: nobody writes that by a slip.
    pub fn equates_two_numerals(&self) -> bool {
        let is_whole = |side: &Expr| matches!(&side.as_negation().unwrap_or(side).node, Node::Number(text) if text.len() == 1);
        let is_numeral =
            |side: &Expr| Numeral::printed_as(side).is_some() && side.descendants().len() <= 2;
        let is_simple = |side: &Expr| {
            side.descendants().len() <= 3
                && !matches!(
                    side.node,
                    Node::Call(..) | Node::Power(..) | Node::Sum(_) | Node::Factorial(_)
                )
                && (side.mentions("pi") || side.to_string().starts_with("1/"))
        };
        let [left, right] = self.written();
        let is_bare = is_numeral(left) && is_numeral(right) || is_whole(left) && is_simple(right);
        is_bare && !self.is_later_step()
    }

    /// Whether the sides differ by a power of ten or by 60, as between units, or as radians do from degrees.
    pub fn may_change_units(&self) -> bool {
        let Some(ratio) = self.ratio().map(f64::abs) else { return false };
        let is_near = |power: f64| (power - power.round()).abs() < 0.01 && power.round() != 0.0;
        let is_in_degrees = (ratio.to_degrees() - 1.0).abs() < 0.01;
        self.is_numeric()
            && (is_in_degrees
                || self.has_a_unit() && (is_near(ratio.log10()) || is_near(ratio.log(60.0))))
    }

    /// Any word after a result but the commonest may be its unit.
    pub fn has_a_unit(&self) -> bool {
        let is_last = self.step.sides[1] == self.step.scope.chain.links.len();
        let is_followed = self
            .words_after()
            .next()
            .is_some_and(|word| !words::any(words::COMMON, [word].into_iter()));
        self.has(Notation::Unit) || is_last && is_followed && self.is_numeric()
    }

    pub fn words_after(&self) -> impl Iterator<Item = &str> {
        self.step.scope.outline.words_after(self.step.scope.chain.site)
    }

    pub fn is_put_as_a_condition(&self) -> bool {
        let (outline, site) = (self.step.scope.outline, self.step.scope.chain.site);
        let is_conclusion = outline.follows_a_formula(site)
            && words::any(words::SUPPOSING, outline.words_before(site).take(1));
        !is_conclusion && words::any(words::LEADING, outline.words_before(site).take(4))
    }

    /// Whether its sentence, or the note beside it, has one of the words.
    pub fn says(&self, list: &str) -> bool {
        let site = self.step.scope.chain.site;
        let notes = site
            .formula
            .notes
            .iter()
            .filter(|note| note.link + 1 == self.step.sides[1])
            .flat_map(|note| &note.words);
        words::any(
            list,
            self.step.scope.outline.words(site.sentence).chain(notes.map(String::as_str)),
        )
    }

    pub fn is_denied(&self) -> bool {
        let (outline, sentence) = (self.step.scope.outline, self.step.scope.chain.site.sentence);
        let all: Vec<&str> = outline.words(sentence).collect();
        let is_denial = |near: &[&str]| {
            words::is_negation(near[0]) && words::any(words::DENIED, near[1..].iter().copied())
        };
        let next: Vec<&str> = outline.words(sentence + 1).collect();
        let is_retort =
            next.first().is_some_and(|first| words::any(words::RETORTS, [*first].into_iter()))
                && words::any(words::DENYING, next.iter().take(8).copied());
        let is_question = all.starts_with(&["is", "it"]);
        is_retort
            || is_question
            || self.says(words::DENYING)
            || all.windows(2).any(is_denial)
            || outline
                .titles(sentence)
                .any(|title| words::DENYING.split(' ').any(|word| title.contains(word)))
    }

    pub fn has_other_arithmetic(&self) -> bool {
        let (outline, sentence) = (self.step.scope.outline, self.step.scope.chain.site.sentence);
        let scope = self.step.scope;
        let is_modular = |text: String| {
            ["\\mathbbZ_", "\\mathbbZ/", "\\mathbbF", "mod"].iter().any(|sign| text.contains(sign))
        };
        let around =
            (sentence.saturating_sub(2)..sentence + 3).flat_map(|near| outline.words(near));
        let is_congruence = scope.chain.links[self.step.sides[1] - 1].0 == Link::Identical;
        self.is_numeric()
            && (self.says(words::OTHER_ARITHMETIC)
                || words::any(words::MODULAR, scope.recent_words())
                || is_congruence
                || self.ends_in_a_bracketed_tail()
                || self.is_in_bits() && words::any("binary", around))
            || self.says(words::MODULAR)
            || scope.recent_formulas().any(is_modular)
    }

    /// The period of `0.1(6)`, the uncertainty of `1.234(5)`, or the remainder of `3 R 2`.
    fn ends_in_a_bracketed_tail(&self) -> bool {
        let text = spell(&self.step.scope.chain.site.formula.tokens).replace([' ', '{', '}'], "");
        let result = text.trim_end_matches(['.', ',']).rsplit('=').next().unwrap_or_default();
        let is_numeral = |text: &str| text.chars().all(|sign| sign.is_ascii_digit() || sign == '.');
        let parts = result.strip_suffix(')').and_then(|rest| rest.split_once('('));
        parts.is_some_and(|(number, tail)| {
            number.contains('.') && is_numeral(number) && tail.parse::<u8>().is_ok()
        }) || text.contains("\\div") && (text.contains('R') || self.says("r"))
    }

    /// Whether it has a numeral such as `1.01`, which may be in base 2.
    fn is_in_bits(&self) -> bool {
        let is_bits = |part: &Expr| matches!(&part.node, Node::Number(text) if text.len() > 1 && text.chars().all(|sign| "01.".contains(sign)));
        self.written().iter().flat_map(Expr::descendants).any(is_bits)
    }

    pub fn has_unread_condition(&self) -> bool {
        let chain = self.step.scope.chain;
        chain.site.formula.is_qualified || !chain.has_clear_conditions
    }

    /// Whether a note beside it has a formula, which may change its variables.
    pub fn has_a_formula_beside_it(&self) -> bool {
        self.step
            .scope
            .chain
            .site
            .formula
            .notes
            .iter()
            .any(|note| note.link + 1 == self.step.sides[1] && !note.formulas.is_empty())
    }
}
