//! A step from text, for unit tests.

use super::question::{Question, Step};
use crate::base::files::Access;
use crate::base::limits::Limits;
use crate::base::work;
use crate::document::Loader;
use crate::eval::Evaluator;

pub fn with_step<T>(declarations: &str, claim: &str, job: impl FnOnce(Step) -> T) -> T {
    work::metered(Limits::DEFAULT, || {
        let mut loader = Loader::new(Access::everywhere(), Limits::DEFAULT);
        loader.read("test.audit".as_ref(), declarations.into()).unwrap();
        let source = loader.sources.add("claim", Default::default(), claim.into());
        let chain = crate::syntax::plain::expression(claim, source, &Limits::DEFAULT).unwrap();
        let program = loader.program().unwrap();
        let question =
            Question::new(&program, &crate::syntax::audit::Statement::new(chain)).unwrap();
        job(Step::new(&question, &Evaluator::new(&program), 0))
    })
}
