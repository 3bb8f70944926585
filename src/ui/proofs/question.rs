//! A prediction to make before a step is revealed. The engine supplies the answer.

use crate::lessons::Question;
use crate::model::Names;
use crate::ui::state::Same;
use crate::ui::widgets::{card, rich};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct AskProps {
    pub question: Question,
    pub names: Same<Names>,
    pub on_answer: Callback<Question>,
}

#[function_component]
pub fn Ask(AskProps { question, names, on_answer }: &AskProps) -> Html {
    let given = use_state(|| None);
    let option = |(at, text): (usize, &String)| {
        let (setter, on_answer, question) = (given.setter(), on_answer.clone(), question.clone());
        let onclick = move |_| {
            setter.set(Some(at));
            on_answer.emit(question.clone());
        };
        html! { <button aria-pressed={(*given == Some(at)).to_string()} {onclick}>{ rich(text, names) }</button> }
    };
    let verdict = given.map(|at| {
        if at == question.answer {
            "{+|✓ Right.}".into()
        } else {
            format!("{{-|✗ Not this time.}} The answer is: {}.", question.options[question.answer])
        }
    });
    let body = html! {
        <>
            <p>{ rich(&question.prompt, names) }</p>
            <div class="row">{ for question.options.iter().enumerate().map(option) }</div>
            <p role="status">{ verdict.map(|text: String| rich(&text, names)) }</p>
        </>
    };
    card("question", "Predict first", Html::default(), body)
}
