//! A plain text area over a numbered, coloured copy of its text. So typing, undo and phones'
//! keyboards work as they do anywhere.

use crate::algorithms::script::MOST_BYTES;
use crate::algorithms::script::tokens::{TokenKind, tokens};
use crate::ui::browser::{type_text, use_window_event, value_of};
use crate::ui::memory::LEAVING_EVENT;
use crate::ui::state::{Action, use_store};
use gloo_timers::callback::Timeout;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

/// The script runs once the typing has paused for this many milliseconds.
const PAUSE: u32 = 450;

/// The coloured copy of the text, with a list item for each line.
fn lines(text: &str, wrong_line: Option<usize>) -> Html {
    let (mut done, mut line) = (Vec::new(), Vec::new());
    for (kind, token) in tokens(text) {
        for (at, part) in token.split('\n').enumerate() {
            if at > 0 {
                done.push(std::mem::take(&mut line));
            }
            let class = match kind {
                TokenKind::Plain => None,
                TokenKind::Comment => Some("remark"),
                TokenKind::Text => Some("good"),
                TokenKind::Number => Some("beta"),
                TokenKind::Keyword => Some("critical"),
            };
            line.push(html! { <span {class}>{ part }</span> });
        }
    }
    let numbered = |(number, parts): (usize, Vec<Html>)| {
        html! {
            <li class={(wrong_line == Some(number)).then_some("wrong")}>{ for parts }</li>
        }
    };
    (1..).zip(done.into_iter().chain([line])).map(numbered).collect()
}

/// A new line is indented like the last, and further after an opening bracket. A closing brace
/// steps back out.
fn keep_indentation(event: KeyboardEvent) {
    const STEP: &str = "  ";
    let key = event.key();
    if !["Enter", "}"].contains(&key.as_str()) || event.is_composing() {
        return;
    }
    let field: HtmlTextAreaElement = event.target_unchecked_into();
    let caret = field.selection_start().ok().flatten().unwrap_or(0) as usize;
    let before =
        String::from_utf16_lossy(&field.value().encode_utf16().take(caret).collect::<Vec<_>>());
    let line = before.rsplit('\n').next().unwrap_or_default();
    let indent = &line[..line.len() - line.trim_start().len()];
    if key == "Enter" {
        event.prevent_default();
        let deeper = if line.trim_end().ends_with(['{', '(', '[']) { STEP } else { "" };
        type_text(&format!("\n{indent}{deeper}"), 0);
    } else if line == indent && line.ends_with(STEP) {
        event.prevent_default();
        type_text("}", STEP.len());
    }
}

#[derive(Properties, PartialEq)]
pub struct EditorProps {
    /// The script as the store has it.
    pub text: &'static str,
    /// The line to mark as faulty, counted from 1.
    pub wrong_line: Option<usize>,
}

/// The script's text area. It hands the text to the store when typing pauses, or the field or
/// screen is left.
#[function_component]
pub fn Editor(&EditorProps { text, wrong_line }: &EditorProps) -> Html {
    let (store, redraw) = (use_store(), use_force_update());
    // What has been typed, until the store has it.
    let draft = use_mut_ref(|| None::<(String, Timeout)>);
    let hand_in = {
        let (store, draft) = (store.dispatcher(), draft.clone());
        Callback::from(move |()| {
            let typed = draft.borrow_mut().take_if(|(text, _)| text.len() <= MOST_BYTES);
            if let Some((text, _timer)) = typed {
                store.dispatch(Action::Script(text));
            }
        })
    };
    use_window_event(LEAVING_EVENT, hand_in.reform(drop));
    let oninput = {
        let (draft, hand_in) = (draft.clone(), hand_in.clone());
        move |event: InputEvent| {
            let hand_in = hand_in.clone();
            let timer = Timeout::new(PAUSE, move || hand_in.emit(()));
            draft.replace(Some((value_of(&event), timer)));
            redraw.force_update();
        }
    };
    let typed = draft.borrow().as_ref().map(|(text, _)| text.clone());
    let is_typing = typed.is_some();
    let shown = typed.unwrap_or_else(|| text.into());
    let marked_line = if is_typing { None } else { wrong_line };
    html! {
        <>
            <div
                class="source-code"
                aria-busy={(is_typing && shown.len() <= MOST_BYTES).to_string()}
            >
                <ol aria-hidden="true">{ lines(&shown, marked_line) }</ol>
                <textarea
                    aria-label="Your script"
                    aria-describedby="script-status"
                    aria-invalid={wrong_line.map(|_| "true")}
                    spellcheck="false"
                    autocapitalize="off"
                    autocorrect="off"
                    value={shown.clone()}
                    {oninput}
                    onkeydown={keep_indentation}
                    onblur={hand_in.reform(drop)}
                />
            </div>
            if shown.len() > MOST_BYTES {
                <p class="cause" role="alert">
                    { "A script has at most 20,000 bytes. This one is neither run nor saved until \
                       it is shorter." }
                </p>
            }
        </>
    }
}
