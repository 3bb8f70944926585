//! Reading never panics, and what it accepts can be saved and read again. `READER` keeps the inputs
//! at one reader.

#![no_main]

use probelab::Instance;
use std::io::{Cursor, Write};
use std::sync::OnceLock;

/// A workbook with `sheet` as its only sheet, since a changed archive would never get past its
/// checksums.
fn workbook(sheet: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let parts: [(&str, &[u8]); 4] = [
        ("xl/workbook.xml", br#"<workbook><sheets><sheet name="a" r:id="a"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>"#),
        ("xl/_rels/workbook.xml.rels", br#"<Relationships><Relationship Id="a" Target="worksheets/a.xml"/></Relationships>"#),
        ("xl/styles.xml", br#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#),
        ("xl/worksheets/a.xml", sheet),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in parts {
        archive.start_file(
            path,
            zip::write::SimpleFileOptions::default()
                .compression_method(zip::CompressionMethod::Stored),
        )?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// calamine panics on some damaged sheets, and probelab catches that. libFuzzer's hook would stop
/// there.
fn let_calamine_unwind() {
    let stop = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            stop(panic);
        }
    }));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    static READER: OnceLock<String> = OnceLock::new();
    let reader = READER.get_or_init(|| {
        let_calamine_unwind();
        std::env::var("READER").unwrap_or_default()
    });
    let file = match reader.as_str() {
        "workbook" => workbook(data).expect("memory can be written"),
        "numbered" if !data.starts_with(b"%") => return,
        "json" if !data.starts_with(b"{") && !data.starts_with(b"[") => return,
        "graphml" if !data.starts_with(b"<") => return,
        _ => data.to_vec(),
    };
    if let Ok(instance) = Instance::read(file) {
        assert_eq!(Instance::read(instance.to_json()).as_ref(), Ok(&instance));
    }
});
