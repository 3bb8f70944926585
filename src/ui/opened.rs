//! The text of a file that the user has opened, or text that was pasted.

use super::browser;
use crate::formats::{self, Decoded};
use crate::jobs;
use crate::model::{Error, quote};
use js_sys::Uint8Array;
use std::rc::Rc;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

/// A workbook with several sheets, of which the user may choose another.
#[derive(Clone, PartialEq)]
pub struct Workbook {
    pub file: File,
    pub sheets: Vec<String>,
    /// The place of the sheet that was read.
    pub sheet: usize,
    /// Why that sheet gave no text.
    pub fault: Option<Error>,
}

#[derive(Clone, PartialEq)]
pub struct OpenedText {
    /// The file's name, which is empty for pasted text.
    pub name: String,
    pub text: Rc<str>,
    /// How the text was obtained from the file, if that is worth saying.
    pub remark: Option<String>,
    pub workbook: Option<Workbook>,
}

async fn decoded(file: &File, sheet: Option<&str>) -> Result<Decoded, Error> {
    formats::check_size(file.size())?;
    let buffer = JsFuture::from(file.array_buffer())
        .await
        .map_err(|_| Error::new("The browser could not read it. It may be a folder."))?;
    if let Some(text) = formats::as_text(&Uint8Array::new(&buffer).to_vec()) {
        return Ok(Ok((text.into(), None)).into());
    }
    let answer = JsFuture::from(browser::decode_file(&buffer, sheet)).await.ok();
    answer.and_then(|answer| jobs::decode(&Uint8Array::new(&answer).to_vec())).ok_or_else(|| {
        Error::new(
            "It is damaged, or the reader for workbooks could not be loaded. Save it as UTF-8 CSV.",
        )
    })
}

impl OpenedText {
    pub fn pasted(text: &str) -> Self {
        Self { name: String::new(), text: text.into(), remark: None, workbook: None }
    }

    /// Reads a file. Of a workbook it takes this sheet, or else the likeliest.
    pub async fn of(file: &File, sheet: Option<&str>) -> Result<Self, Error> {
        let Decoded { text, sheets, sheet } = decoded(file, sheet).await?;
        let fault = text.as_ref().err().cloned();
        let workbook =
            (sheets.len() > 1).then(|| Workbook { file: file.clone(), sheets, sheet, fault });
        let (text, remark) = if workbook.is_some() { text.unwrap_or_default() } else { text? };
        Ok(Self { name: file.name(), text: text.into(), remark, workbook })
    }

    /// The same workbook, after another of its sheets could not be read.
    pub fn failed(mut self, error: Error) -> Self {
        if let Some(workbook) = &mut self.workbook {
            workbook.fault = Some(error);
        }
        self
    }

    /// What there is to say of how this graph's text, and that of its log, were obtained.
    pub fn remarks(&self, log: Option<&Self>) -> Vec<String> {
        let of_log = log.map(|log| {
            format!(
                "Its log is {}. {}",
                quote(&log.name),
                log.remark.as_deref().unwrap_or_default()
            )
        });
        self.remark.iter().cloned().chain(of_log).collect()
    }
}
