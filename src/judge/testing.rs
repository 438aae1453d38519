//! A step from text, for unit tests.

use super::question::{Question, Step};

use crate::base::limits::Limits;
use crate::base::work;

use crate::eval::Evaluator;

pub fn with_step<T>(declarations: &str, claim: &str, job: impl FnOnce(Step) -> T) -> T {
    work::metered(Limits::DEFAULT, || {
        let (program, chain) = crate::eval::testing::loaded(declarations, claim);
        let question =
            Question::new(&program, &crate::syntax::audit::Statement::new(chain)).unwrap();
        job(Step::new(&question, &Evaluator::new(&program), 0))
    })
}
