//! SCORM 1.2, by which a learning management system (LMS) runs an assignment and keeps its score:
//! the package, and the text in which the LMS keeps a student's work.

use super::hand_in::GivenAnswer;
use super::{Assignment, HandIn};
use crate::display::figures::svg::escaped;
use crate::display::markup::joined;
use crate::model::{Refusal, id_key};
use serde::{Deserialize, Serialize};
use std::io::{Cursor, Write};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// What the work in `cmi.suspend_data` starts with. It is the version of this format.
const VERSION: &str = "1";
/// The file that the LMS opens.
const LAUNCHER: &str = "launch.html";

/// The work as `1|TASK:ATTEMPTS:RIGHT:ENTRY;ENTRY|…`. No answer that can be judged has one of those
/// separators, and the limits on answers and questions keep it within 4,096 characters.
pub(crate) fn suspend_data(assignment: &Assignment, work: &HandIn) -> String {
    let answer = |GivenAnswer { task, answer, attempts, right }: &GivenAnswer| {
        format!("{task}:{attempts}:{}:{}", u8::from(*right), answer.join(";"))
    };
    let answers = assignment.questions.iter().filter_map(|question| work.answer(question));
    joined([VERSION.into()].into_iter().chain(answers.map(answer)), "|")
}

/// Reads what [`suspend_data`] wrote. An empty text is a first visit, and `None` is damage.
pub(crate) fn resume(assignment: &Assignment, student: &str, data: &str) -> Option<HandIn> {
    let answer = |text: &str| {
        let [task, attempts, right, entries] = text.splitn(4, ':').collect::<Vec<_>>()[..] else {
            return None;
        };
        Some(GivenAnswer {
            task: task.into(),
            attempts: attempts.parse().ok()?,
            right: right == "1",
            answer: entries.split(';').filter(|_| !entries.is_empty()).map(String::from).collect(),
        })
    };
    let mut parts = data.split('|');
    parts.next().filter(|&version| data.is_empty() || version == VERSION)?;
    let mut work = HandIn::new(assignment, student);
    work.answers = parts.map(answer).collect::<Option<_>>()?;
    Some(work)
}

/// All that a package needs to know of its assignment.
#[derive(Serialize, Deserialize)]
pub(crate) struct Cover {
    id: u64,
    /// As XML or HTML.
    title: String,
    link: String,
}

impl Cover {
    /// SCORM allows a title 200 characters, so a longer one is cut.
    pub fn of(assignment: &Assignment) -> Self {
        let title: String =
            assignment.name().chars().filter(|c| !c.is_control()).take(200).collect();
        Self { id: id_key(&assignment.id), title: escaped(&title), link: assignment.link() }
    }
}

fn manifest<'a>(Cover { id, title, .. }: &Cover, files: impl Iterator<Item = &'a str>) -> String {
    let files = joined(files.map(|name| format!("      <file href=\"{}\"/>", escaped(name))), "\n");
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="probelab-{id:x}" version="1"
    xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
    xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>{title}</title>
      <item identifier="assignment" identifierref="page">
        <title>{title}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="page" type="webcontent" adlcp:scormtype="sco" href="{LAUNCHER}">
{files}
    </resource>
  </resources>
</manifest>
"#
    )
}

/// Opens the page in a frame, since an LMS may drop the fragment of an address or add to it.
fn launcher(Cover { title, link, .. }: &Cover, page: &str) -> String {
    let address = escaped(&format!("{page}{link}"));
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>iframe {{ position: fixed; inset: 0; width: 100%; height: 100%; border: 0; }}</style>
<iframe title="{title}" src="{address}"></iframe>
</html>
"#
    )
}

/// The package as a zip. `site` has the name and the bytes of each of probelab's files, of which
/// the first is the page.
pub(crate) fn package(cover: &Cover, site: &[(String, Vec<u8>)]) -> Result<Vec<u8>, Refusal> {
    let names = || site.iter().map(|(name, _)| name.as_str());
    let page = names().next().ok_or("A package needs the page.")?;
    let own = [
        ("imsmanifest.xml", manifest(cover, [LAUNCHER].into_iter().chain(names()))),
        (LAUNCHER, launcher(cover, page)),
    ];
    let own = own.iter().map(|(name, text)| (*name, text.as_bytes()));
    let write = || -> zip::result::ZipResult<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in own.chain(site.iter().map(|(name, bytes)| (&name[..], &bytes[..]))) {
            zip.start_file(name, SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    write().map_err(|error| Refusal::Unsuited(format!("The package could not be made: {error}.")))
}
