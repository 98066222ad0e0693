//! From a text or an automaton to its answer.

use std::sync::Arc;

use hrg_core::Budget;

use super::answer::Answer;
use super::input::StringInput;
use super::job::Job;
use super::method::Method;
use crate::input::Input;
use crate::options::Options;
use crate::problem::Problem;
use crate::verdict::Verdict;

pub(crate) fn study<'a>(
    method: Arc<Method<'a>>,
    input: &'a Input,
    options: &Options,
) -> Result<Answer<'a>, Problem> {
    let input = StringInput::of(input)
        .ok_or_else(|| Problem::new("the input was not read for a string grammar"))?;
    let job = Job { options, method: &method, budget: Budget::new(&options.limits) };
    let mut answer = Answer {
        grammar: method.grammar,
        input,
        method: method.clone(),
        options: options.clone(),
        engine: method.name(),
        setback: None,
        trees: Vec::new(),
        forest: None,
        count: None,
        ambiguities: Vec::new(),
        strings: Vec::new(),
        dead: Vec::new(),
        pairs: None,
        stats: None,
    };
    let outcome = match input {
        StringInput::Text(text) => job
            .study_text(text.tokens, &mut answer)
            .map_err(|setback| job.settle(setback, text.tokens)),
        StringInput::Automaton(_, automaton) => {
            answer.engine = method.name_for_automata()?;
            job.study_automaton(automaton, &mut answer)
        }
    };
    answer.setback = outcome.err();
    if options.count && answer.verdict() == Verdict::Rejected {
        answer.count = Some(0.into());
    }
    Ok(answer)
}
