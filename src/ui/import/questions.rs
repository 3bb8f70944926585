//! The questions about how to read a file, and the user's answers.

use crate::display::markup::joined;
use crate::formats::{Assumption, Choices, FileColumn, Role, Topic};
use crate::model::Field;
use crate::ui::widgets::{Input, named, select};
use yew::prelude::*;

/// The topics that together make one of the readings that are shown as pictures.
const LAYOUT: [Topic; 6] =
    [Topic::Separator, Topic::Skip, Topic::Shape, Topic::Header, Topic::Labels, Topic::Columns];

/// The user's answers so far.
#[derive(Clone, Default, PartialEq)]
pub struct Answers {
    /// Those given to questions.
    pub given: Choices,
    /// Those of the picture that was picked. They are kept apart, so that the other pictures can
    /// still be asked for.
    pub picked: Choices,
}

impl Answers {
    /// All of them.
    pub fn choices(&self) -> Choices {
        [&self.picked[..], &self.given].concat()
    }

    /// With this answer in place of any earlier one. One that changes the layout starts from the
    /// picture that was picked.
    fn with(&self, topic: Topic, answer: String) -> Self {
        let mut next = match LAYOUT.contains(&topic) {
            true => Self { given: self.choices(), picked: Choices::new() },
            false => self.clone(),
        };
        // The roles of the columns belong to one layout.
        let is_outdated = |other: Topic| other == Topic::Columns && LAYOUT.contains(&topic);
        next.given.retain(|&(other, _)| other != topic && !is_outdated(other));
        next.given.push((topic, answer));
        next
    }
}

fn choosing(answers: &UseStateHandle<Answers>, topic: Topic) -> Callback<String> {
    let answers = answers.clone();
    Callback::from(move |answer: String| answers.set(answers.with(topic, answer)))
}

/// The start of each of the file's columns, with a picker for its role. A role that another column has is
/// swapped with it.
pub fn roles(columns: &[FileColumn], answers: &UseStateHandle<Answers>) -> Html {
    let picker = |(at, column): (usize, &FileColumn)| {
        let now: Vec<Role> = columns.iter().map(|column| column.role).collect();
        let pick = choosing(answers, Topic::Columns).reform(move |role: Role| {
            let after = |(place, &before): (usize, &Role)| {
                if place == at {
                    role
                } else if before == role && role != Role::Ignore {
                    now[at]
                } else {
                    before
                }
            };
            joined(now.iter().enumerate().map(after).map(Role::name), ",")
        });
        let label = format!("Column {}", at + 1);
        html! {
            <li>
                <span class="strong">{ if column.name.is_empty() { &label } else { &column.name } }</span>
                <small>{ column.first_cells.join(" · ") }</small>
                { named!(&label, Role::ALL, column.role, pick) }
            </li>
        }
    };
    html! {
        if !columns.is_empty() {
            <ul class="columns" aria-label="The file’s columns">
                { for columns.iter().enumerate().map(picker) }
            </ul>
        }
    }
}

/// One control for each point at which the text could be read another way.
pub fn questions(assumptions: &[Assumption], answers: &UseStateHandle<Answers>) -> Html {
    let question = |&Assumption { topic, ref answer, .. }: &Assumption| {
        let choose = choosing(answers, topic);
        if topic.answers().is_empty() {
            let commit = Callback::from(move |text: String| {
                choose.emit(match topic {
                    Topic::Skip => {
                        let lines = text.trim().parse::<u32>();
                        lines.map_err(|_| "write a whole number, 0 or more")?.to_string()
                    }
                    _ => Field::P.read_typed(&text)?.to_string(),
                });
                Ok(())
            });
            return html! { <Input label={topic.title()} value={answer.clone()} {commit} /> };
        }
        html! {
            <label>
                <span>{ topic.title() }</span>
                { select(topic.title(), topic.answers().to_vec(), answer, choose) }
            </label>
        }
    };
    let asked = assumptions.iter().filter(|assumption| assumption.topic != Topic::Columns);
    html! { <div class="questions">{ for asked.map(question) }</div> }
}
