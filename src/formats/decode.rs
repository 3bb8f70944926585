//! Bytes to text: other encodings, and workbooks. The page loads this part only when a file needs
//! it.

use super::{check_size, workbook};
use crate::model::Error;
use serde::{Deserialize, Serialize};

/// The text of a file that needs no decoding.
pub(crate) fn as_text(bytes: &[u8]) -> Option<&str> {
    let text = std::str::from_utf8(bytes).ok()?;
    if bytes.contains(&0) { None } else { Some(text) }
}

/// A file as text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Decoded {
    /// The text, and a remark on how it was obtained.
    pub text: Result<(String, Option<String>), Error>,
    /// The names of a workbook's sheets. They are also listed beside an error, since another sheet
    /// may have none.
    pub sheets: Vec<String>,
    /// The place of the sheet that was read.
    pub sheet: usize,
}

impl From<Result<(String, Option<String>), Error>> for Decoded {
    fn from(text: Result<(String, Option<String>), Error>) -> Self {
        Self { text, sheets: Vec::new(), sheet: 0 }
    }
}

/// The text of any supported file, and a remark on how it was obtained.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    decode_sheet(bytes, None).text
}

/// Decodes any supported file. Of a workbook it takes the sheet with this name, or else this number
/// from 1, or without either the likeliest.
pub(crate) fn decode_sheet(bytes: &[u8], sheet: Option<&str>) -> Decoded {
    let decoded = check_size(bytes.len() as f64).and_then(|()| match as_text(bytes) {
        Some(text) => Ok(Ok((text.into(), None)).into()),
        // The reader's arithmetic can overflow on a forged cell address.
        None if bytes.starts_with(b"PK") => {
            std::panic::catch_unwind(|| workbook::read(bytes, sheet))
                .unwrap_or_else(|_| Err(workbook::unreadable("it is damaged")))
        }
        None => Ok(from_other_encoding(bytes).into()),
    });
    decoded.unwrap_or_else(|error| Err(error).into())
}

fn from_other_encoding(bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    if bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0]) {
        return Err(Error::new(
            "This is an old or a password-protected Excel file. Save it as xlsx or CSV.",
        ));
    }
    // Without a byte-order mark, UTF-16 shows in the zero half of its digits and separators.
    let has_zeros = |parity: usize| {
        let sample = &bytes[..bytes.len().min(400)];
        let zeros = sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        5 * zeros > sample.len()
    };
    let guess = match (has_zeros(0), has_zeros(1)) {
        (false, true) => encoding_rs::UTF_16LE,
        (true, false) => encoding_rs::UTF_16BE,
        _ => encoding_rs::WINDOWS_1252,
    };
    let (text, encoding, is_damaged) = guess.decode(bytes);
    if text.chars().any(|c| c < ' ' && !c.is_whitespace() && c != '\x1a') {
        return Err(Error::new(
            "This is not a text file or an xlsx workbook. If it is compressed, unpack it first.",
        ));
    }
    if is_damaged {
        let line = text.split('\u{fffd}').next().map_or(1, |good| good.matches('\n').count() + 1);
        return Err(Error::at(
            format!("line {line}"),
            format!("the text is not valid {}; save the file again as UTF-8", encoding.name()),
        ));
    }
    let remark = (encoding == encoding_rs::WINDOWS_1252)
        .then(|| "The file is not UTF-8, and was read as Windows-1252.".into());
    Ok((text.into_owned(), remark))
}
