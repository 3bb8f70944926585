//! What particular tools write: spreadsheets, pandas, NumPy, yEd and Cytoscape.

use super::misreadings::workbook;
use super::*;

#[test]
fn amounts_may_have_a_currency_and_grouped_thousands() {
    let weight = |cell: &str| {
        let reading = open(format!("buyer\titem\tweight\na\tx\t{cell}"), &[]);
        reading.doc.map(|doc| doc.weight_of(&doc.edges[0]).value).ok()
    };
    for cell in
        ["1,250.50", "1.250,50", "$1,250.50", "1 250,50 €", "1\u{202f}250,5", "1'250.5", "£ 1250.5"]
    {
        assert_eq!(weight(cell), Some(1250.5), "{cell}");
    }
    assert_eq!(
        ["$4.00", "1,250,000", "$1,200", "$0.125"].map(weight),
        [4.0, 1.25e6, 1200.0, 0.125].map(Some)
    );
    assert_eq!(
        ["1,25,000", "1,2500.5", "12.50.1", "$", "$$4", "1 250", "€1.200"].map(weight),
        [None; 7]
    );
    // One number that is clear settles those that are not.
    let mixed = open("a;b;weight\nv;x;1.250,50\nv;y;2.400", &[]);
    assert_eq!(edges(&mixed), ["v>x 1 1250.5", "v>y 1 2400"]);
    let mixed = open("a;b;weight\nv;x;1,250.50\nv;y;2,400", &[]);
    assert_eq!(edges(&mixed), ["v>x 1 1250.5", "v>y 1 2400"]);
    assert_eq!(edges(&open(",x,y\na,$0.50,\nb,,$0.25", &[])), ["a>x 1 0.5", "b>y 1 0.25"]);
    assert_says(&open("a x $4\nb x €5", &[]).warnings.concat(), &["in $ and in €"]);
    assert_says(&refusal("online,offline,p\na,x,$0.5"), &["row 2", "not a number"]);
}

#[test]
fn a_word_for_no_value_is_no_edge_and_keeps_its_vertices() {
    for word in ["NA", "#N/A", "inf", "-Inf", "NaN"] {
        let reading = open(format!("worker,task,cost\na,x,{word}\nb,y,3"), &[]);
        assert_eq!(reading.doc.as_ref().unwrap().size_in_words(), "2 online, 2 offline, 1 edge");
        assert_says(&reading.warnings.concat(), &["no edge", "row 2"]);
        let matrix = open(format!("{word} 0.5\n0.25 {word}"), &[]);
        assert_eq!(edges(&matrix), ["v1>u2 0.5 1", "v2>u1 0.25 1"]);
    }
    assert_says(&refusal("online,offline,weight\na,x,inf"), &["row 2", "finite"]);
    assert_says(&refusal("worker,task,p,weight\na,x,0.5,NA"), &["row 2", "“NA”"]);
}

#[test]
fn printed_arrays_open_unless_a_part_is_missing() {
    let texts = [
        "[[0.5  0.  ]\n [0.   0.25]]",
        "np.array([[0.5, nan],\n [0, 0.25]], dtype=float32)",
        "tensor([[5.0000e-01,\n 0.], [0., 2.5000e-01]])",
        "[0.5, 0]\n[0, 0.25]\n",
    ];
    for text in texts {
        assert_eq!(edges(&open(text, &[])), ["v1>u1 0.5 1", "v2>u2 0.25 1"], "{text}");
    }
    assert_eq!(
        edges(&open("[('a b', 'x', 0.5), ('c', 'x', 1.)]", &[])),
        ["a b>x 0.5 1", "c>x 1 1"]
    );
    assert_eq!(edges(&open("[red shoes],x\n[hat],x", &[])).len(), 2);
    assert_says(&refusal("[[0.1 ... 0.2]\n ...\n [0.3 ... 0.4]]"), &["row 1", "NumPy", "savetxt"]);
    assert_says(&refusal("[('a', 'x', {'p': 0.5})]"), &["write_edgelist"]);
    assert_says(&refusal("array([0.5, 0.25])"), &["two dimensions"]);
    assert_says(&refusal("[[0.5, 0], [0,"), &["cut short"]);
}

#[test]
fn a_markdown_table_is_found_in_its_document() {
    let text = "# Notes\n\nOur offers, today:\n\nuser | item | p\n--- | :-: | ---\n`a\\|b` | *x* | 0.5\n\nThat is all.";
    let reading = open(text, &[]);
    assert_eq!(edges(&reading), ["a|b>x 0.5 1"]);
    assert_says(&reading.warnings.concat(), &["rows 5 to 7"]);
    assert_says(&refusal(text.replace("0.5", "often")), &["row 7, column 3"]);
    assert_eq!(edges(&open("| | x | y |\n|-|-|-|\n| a | 0.5 | |", &[])), ["a>x 0.5 1"]);
    assert_eq!(
        edges(&open(" user | item | p\n------+------+-----\n a    | x    | 0.5", &[])),
        ["a>x 0.5 1"]
    );
}

#[test]
fn a_json_object_is_a_table_unless_it_is_meant_as_probelab_s_own() {
    let texts = [
        r#"{"online":{"0":"a"},"offline":{"0":"x"},"p":{"0":0.5}}"#,
        r#"{"online": ["a"], "offline": ["x"], "p": [0.5]}"#,
        r#"{"schema":{"fields":[]},"data":[{"index":0,"user":"a","item":"x","p":0.5}]}"#,
        r#"{"a": [["x", 0.5]]}"#,
    ];
    for text in texts {
        assert_eq!(edges(&open(text, &[])), ["a>x 0.5 1"], "{text}");
    }
    let many = (0..500).map(|at| (format!("v{at}"), vec![format!("u{at}")]));
    assert_eq!(edges(&open(serde_json::Value::from_iter(many).to_string(), &[])).len(), 500);
    let keys: String = (0..30).map(|at| format!("\"v{at}\": [\"x\"], ")).collect();
    assert_says(&refusal(format!("{{{keys}\"v20\": []}}")), &["“v20” appears twice"]);
    assert_says(&refusal("// mine\n[{\"a\": 1}]"), &["line 1", "JSON"]);
    assert_eq!(open(r#"{"a": ["x"], "b": []}"#, &[]).doc.unwrap().online.len(), 2);
    assert_says(&refusal(r#"{"online": ["a"], "offline": ["x"], "edges": []}"#), &["offline[0]"]);
    assert_says(
        &refusal("{\"a\": \"v\", \"b\": \"x\"}\n{\"a\": \"w\", "),
        &["line 2", "cut short"],
    );
}

#[test]
fn an_attribute_s_name_is_evidence_too() {
    let read = |attributes: &str| {
        let nodes = r#"[{"id": "a", "bipartite": 0}, {"id": "x", "bipartite": 1}]"#;
        let link = format!(r#"{{"source": "a", "target": "x", {attributes}}}"#);
        edges(&open(format!(r#"{{"nodes": {nodes}, "links": [{link}]}}"#), &[])).concat()
    };
    assert_eq!(read(r#""failure_probability": 0.25"#), "a>x 0.75 1");
    assert_eq!(read(r#""distance": 0.25"#), "a>x 1 0.25");
    assert_eq!(read(r#""edge_id": 7"#), "a>x 1 1");
    assert_eq!(read(r#""distance": 0.25, "acceptance": 0.5"#), "a>x 0.5 1");
}

#[test]
fn the_nodes_of_yed_and_cytoscape_are_called_by_their_labels() {
    let yed = |second: &str| {
        let node = |id: &str, label: &str| {
            format!(
                r#"<node id="{id}"><data key="d5"/><data key="d6"><y:ShapeNode><y:Geometry x="1"/>
                <y:NodeLabel>{label}<y:LabelModel><y:SmartNodeLabelModel/></y:LabelModel>
                </y:NodeLabel><y:Shape type="ellipse"/></y:ShapeNode></data></node>"#
            )
        };
        format!(
            r#"<graphml><key for="node" id="d6" yfiles.type="nodegraphics"/>
            <key attr.name="description" for="edge" id="d9"/><graph>{}{}
            <edge source="n0" target="n4"><data key="d9"/><data key="d10"><y:PolyLineEdge>
            <y:EdgeLabel>0.5</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></graphml>"#,
            node("n0", "Ann &amp; Bo"),
            node("n4", second)
        )
    };
    assert_eq!(edges(&open(yed("hat"), &[])), ["Ann & Bo>hat 0.5 1"]);
    let unlabelled = open(yed(""), &[]);
    assert_eq!(edges(&unlabelled), ["n0>n4 0.5 1"]);
    assert_says(&unlabelled.warnings.concat(), &["“n4” has no label"]);
    let data = |id: u32, name: &str| {
        format!(
            r#"<data key="SUID">{id}</data><data key="name">{name}</data><data key="selected">false</data>"#
        )
    };
    let cytoscape = format!(
        r#"<graphml><graph><node id="62">{}</node><node id="63">{}</node>
        <edge source="62" target="63">{}</edge></graph></graphml>"#,
        data(62, "ann"),
        data(63, "hat"),
        data(64, "ann (pp) hat")
    );
    assert_eq!(edges(&open(cytoscape, &[])), ["ann>hat 1 1"]);
}

#[test]
fn sif_and_preflib_are_refused_only_where_they_are_no_list_of_edges() {
    assert_says(&refusal("a pp x y\nb pd x\nc"), &["SIF", "FILE"]);
    assert_says(&refusal("# DATA TYPE: toc\n2: 1,{2,3}"), &["PrefLib", "FILE"]);
    assert_eq!(edges(&open("# DATA TYPE: wmd\n1,2,0.5\n1,3,0.25", &[])).len(), 2);
}

#[test]
fn any_sheet_of_a_workbook_can_be_chosen() {
    let sheet = |cells: [&str; 2]| {
        let cell = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
        format!("<row>{}</row>", cells.map(cell).concat())
    };
    let bytes = workbook(&[&sheet(["a", "x"]), &sheet(["b", "y"]), ""]);
    let text = |wanted| {
        decode_sheet(&bytes, wanted).text.map(|(text, _)| text).map_err(|error| error.to_string())
    };
    assert_eq!(
        [None, Some("S2"), Some("2")].map(|wanted| text(wanted).unwrap()),
        ["a\tx", "b\ty", "b\ty"]
    );
    assert_says(&text(Some("S3")).unwrap_err(), &["sheet “S3”", "no cells"]);
    assert_says(&text(Some("4")).unwrap_err(), &["no sheet “4”", "“S1”, “S2”, “S3”"]);
    let empty = decode_sheet(&bytes, Some("S3"));
    assert_eq!((empty.sheets.len(), empty.sheet), (3, 2));
}
