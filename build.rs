//! Lists the walkthroughs in the order of their `mod` lines, so that declaring one also puts it in
//! the course.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

const COURSE: &str = "src/course/walkthroughs/mod.rs";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={COURSE}");
    let walkthroughs: Vec<String> = fs::read_to_string(COURSE)?
        .lines()
        .filter(|line| !line.starts_with("//"))
        .filter_map(|line| line.split_once("mod ")?.1.split_once(';'))
        .map(|(module, _)| format!("{module}::LESSON"))
        .collect();
    let list = Path::new(&env::var("OUT_DIR")?).join("walkthroughs.rs");
    fs::write(list, format!("[{}]", walkthroughs.join(", ")))?;
    Ok(())
}
