//! A question to answer with a pen, or its key.

use super::forms::line_in_words;
use super::{figures, numbers, paragraphs};
use crate::course::exercises::{Exercise, Form, Question};
use crate::jobs::ShowQuestion;
use crate::ui::proofs::programs;
use crate::ui::state::use_store;
use crate::ui::use_job::{CRASHED, use_job};
use crate::ui::widgets::rich;
use yew::prelude::*;

fn room_to_answer(question: &Question) -> Html {
    let ruled =
        |label: &str| html! { <p class="ruled">{ rich(label, &question.exhibit.names) }</p> };
    match &question.form {
        Form::Order(lines) | Form::Pick(lines) => {
            let is_order = matches!(question.form, Form::Order(_));
            html! {
                <>
                    <ul class="so-far">
                        { for lines.iter().map(|line| html! { <li>{ line_in_words(line) }</li> }) }
                    </ul>
                    { ruled(if is_order { "Your proof, by its letters:" } else { "The line:" }) }
                </>
            }
        }
        Form::Blanks(blanks) => {
            let blank = |label: &str, is_tick: bool| {
                ruled(&if is_tick { format!("Add {label}?") } else { format!("{label} =") })
            };
            let all = blanks.iter().map(|it| blank(&it.label, it.is_tick));
            html! { <div class="blanks">{ for all }</div> }
        }
        Form::Decisions(_) => html! {
            <>
                <p>
                    { "For each arrival, write what it probes, or that it passes. Where that \
                       depends on which offline vertices are available, write each case." }
                </p>
                { for (0..6).map(|_| ruled("")) }
            </>
        },
    }
}

#[derive(Properties, PartialEq)]
pub struct PaperProps {
    pub exercise: Exercise,
    pub variant: u64,
    pub heading: String,
    /// It shows one right answer, in place of the room for one.
    #[prop_or_default]
    pub is_key: bool,
}

/// One question under its heading. It is marked `aria-busy` until a worker has made it.
#[function_component]
pub fn OnPaper(&PaperProps { exercise, variant, ref heading, is_key }: &PaperProps) -> Html {
    let entries = (!is_key).then(Vec::new);
    let asked = ShowQuestion { exercise, variant, entries, is_judged: is_key };
    let store = use_store();
    let reply = use_job(&store.instance, Some(asked));
    let body = match reply.current().map(|answer| &**answer) {
        Some(Ok(question)) if is_key => {
            let feedback = Vec::from_iter(question.judgement.iter().map(|it| it.feedback.clone()));
            html! {
                <>
                    <p class="caption">{ "One right answer:" }</p>
                    { paragraphs(&question.answer_in_words(), question) }
                    <div class="reason">{ paragraphs(&feedback, question) }</div>
                </>
            }
        }
        Some(Ok(question)) => html! {
            <>
                <div class="theorem">
                    { paragraphs(&question.statement, question) }
                    { programs(&question.programs) }
                </div>
                { paragraphs(&question.prompt, question) }
                <div class="row">{ figures(question) }{ numbers(question) }</div>
                { room_to_answer(question) }
            </>
        },
        Some(Err(why)) => html! { <p role="alert">{ why.to_string() }</p> },
        None => html! { <p>{ if reply.has_crashed() { CRASHED } else { "Working it out…" } }</p> },
    };
    html! {
        <section class="on-paper" aria-busy={(!reply.is_done()).to_string()}>
            <h2>{ heading }</h2>
            { body }
        </section>
    }
}
