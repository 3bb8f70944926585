//! The structure that docs/architecture.md describes: imports go down, and the engine does not know
//! its target.

#![cfg(test)]

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. A module may use those before it, and its own parts.
const LAYERS: &[&str] = &[
    "model",
    "lp",
    "run",
    "analysis::parallel",
    "analysis::evaluation",
    "analysis::benchmarks",
    "analysis::duals",
    "display::markup",
    "display::glossary",
    "display::figures",
    "display::narration",
    "display::formulations",
    "display::lp_report",
    "algorithms",
    "experiments",
    "formats",
    "course",
    "homework",
    "saving",
    "jobs",
    "api",
    "cli",
    "ui",
];

/// Files that belong to no layer: the crate's root, its binaries, and the helpers of the tests.
const OUTSIDE: &[&str] = &["lib", "bin", "testing"];

/// The only files that may ask which target they are built for.
const KNOW_THE_TARGET: &[&str] = &["lib", "bin::probelab", "analysis::parallel"];

struct SourceFile {
    /// Such as `analysis::duals::ranks`.
    module: String,
    text: String,
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

fn sources() -> Vec<SourceFile> {
    let read = |path: PathBuf| {
        let relative = path.strip_prefix("src").unwrap().with_extension("");
        let parts: Vec<_> = relative.iter().map(|part| part.to_str().unwrap()).collect();
        let module = parts.join("::").trim_end_matches("::mod").to_owned();
        SourceFile { module, text: fs::read_to_string(path).unwrap() }
    };
    rust_files(Path::new("src")).into_iter().map(read).collect()
}

fn is_within(path: &str, module: &str) -> bool {
    path == module || path.starts_with(&format!("{module}::"))
}

/// The place in [`LAYERS`]. What `analysis` and `display` hold outside their parts counts as one of
/// their lowest.
fn layer_of(path: &str) -> Option<usize> {
    let path = match path.split("::").next() {
        _ if LAYERS.iter().any(|layer| is_within(path, layer)) => path,
        Some("analysis") => "analysis::evaluation",
        Some("display") => "display::markup",
        _ => path,
    };
    LAYERS.iter().position(|layer| is_within(path, layer))
}

/// Every path in a file's code that starts with `crate` or `super`, from the crate's root. `a::{b,
/// c}` is two paths.
fn imports(file: &SourceFile) -> Vec<String> {
    // Tests exercise a layer through real algorithms and files, so they may import anything.
    let product = file.text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: String = product
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect::<Vec<_>>()
        .join("\n");
    let mut paths = Vec::new();
    for (start, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        if !code[..start].ends_with("::") {
            paths.extend(expand(&code[start..]).iter().map(|path| resolve(&file.module, path)));
        }
    }
    paths
}

/// The paths of the use tree at the start of `code`.
fn expand(code: &str) -> Vec<String> {
    let (mut paths, mut open, mut path) = (Vec::new(), Vec::new(), String::new());
    for character in code.chars() {
        match character {
            '{' if path.ends_with("::") => open.push(path.clone()),
            ',' | '}' if !open.is_empty() => {
                paths.push(path);
                path = open.last().unwrap().clone();
                if character == '}' {
                    open.pop();
                }
            }
            _ if character.is_alphanumeric() || "_:".contains(character) => path.push(character),
            _ if open.is_empty() => break,
            _ => {}
        }
    }
    paths.push(path);
    // What is left of a closed group, or of a glob, ends in `::`. It matters only if nothing more
    // is said of it.
    let is_prefix = |path: &String| {
        path.ends_with("::") && paths.iter().any(|other| other != path && other.starts_with(path))
    };
    let whole = paths.iter().filter(|path| !is_prefix(path));
    whole.map(|path| path.trim_end_matches("::").to_owned()).collect()
}

fn resolve(module: &str, path: &str) -> String {
    let mut parts: Vec<&str> = module.split("::").collect();
    for part in path.split("::") {
        match part {
            "crate" => parts.clear(),
            "super" => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("::")
}

/// A path outside all layers is a name at the crate's root, which could come from any of them.
fn upward_imports(file: &SourceFile) -> Vec<String> {
    let own = layer_of(&file.module).unwrap_or_else(|| panic!("{} is in no layer", file.module));
    imports(file)
        .into_iter()
        .filter(|path| layer_of(path).is_none_or(|layer| layer > own))
        .collect()
}

#[test]
fn no_import_goes_up() {
    let mut upward = Vec::new();
    for file in sources() {
        let is_test = file.module.ends_with("tests") || file.module.contains("tests::");
        if !is_test && !OUTSIDE.iter().any(|module| is_within(&file.module, module)) {
            upward.extend(
                upward_imports(&file).iter().map(|path| format!("{} uses {path}", file.module)),
            );
        }
    }
    assert!(upward.is_empty(), "see the layers in docs/architecture.md: {upward:#?}");
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let found =
        |code: &str| upward_imports(&SourceFile { module: "run::frame".into(), text: code.into() });
    assert_eq!(found("use crate::{model::{Edge, Graph},\n    ui::page};"), ["ui::page"]);
    assert_eq!(
        found("let all = crate::algorithms::Algorithm::ALL;"),
        ["algorithms::Algorithm::ALL"]
    );
    assert_eq!(found("use super::super::formats;"), ["formats"]);
    assert_eq!(found("use crate::formats::*;"), ["formats"]);
    assert_eq!(found("use crate::Algorithm;"), ["Algorithm"]);
    assert!(found("use super::Run; use crate::lp::{self, Bound};").is_empty());
}

#[test]
fn the_engine_asks_for_its_target_only_to_find_threads() {
    for file in sources().iter().filter(|file| !KNOW_THE_TARGET.contains(&file.module.as_str())) {
        assert!(
            !file.text.contains("cfg(target_") && !file.text.contains("target_arch"),
            "{}",
            file.module
        );
        assert!(file.module == "jobs" || !file.text.contains("feature = \""), "{}", file.module);
    }
}
