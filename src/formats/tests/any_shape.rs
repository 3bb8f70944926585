//! Random graphs, written in every shape, separator and style of header.

use super::*;
use crate::display::markup::joined;
use crate::model::RandomStream;
use serde_json::{Map, Value, json};

/// The ids of the two sides.
const NAMES: [[&str; 2]; 7] = [
    ["ann,bob,cy,di,eve,flo,gus", "hat,mug,pen,cap,jam,tea"],
    ["A,B,C,D,E,F,G", "P,Q,R,U,V,W"],
    ["1,2,3,4,5,6,7", "11,12,13,14,15,16"],
    ["w1,w2,w3,w4,w5,w6,w7", "101,102,103,104,105,106"],
    ["Ann Lee,Bo,Cy de Vries,Di Fox,Eve,Flo Ng,Gus", "Lab 1,Lab 2,Hall,Big Gym,Attic,Yard"],
    ["1,2,3,4,5,6,7", "1,2,3,4,5,6"],
    ["0,1,2,3,4,5,6", "0,1,2,3,4,5"],
];
const SEPARATORS: [&str; 6] = [",", ";", "\t", "|", ", ", " "];

type Rows = Vec<Vec<String>>;

/// How much of a graph a file holds.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    All,
    NoValues,
    /// A matrix without labels.
    NoIds,
}

/// A graph with one value on each edge, in which every vertex has an edge.
struct Drawn {
    ids: [Vec<String>; 2],
    /// 0 for no edge.
    values: Vec<Vec<f64>>,
    is_p: bool,
    separator: &'static str,
}

fn row<T: ToString>(cells: impl IntoIterator<Item = T>) -> Vec<String> {
    cells.into_iter().map(|cell| cell.to_string()).collect()
}

impl Drawn {
    fn new(seed: u64) -> Self {
        let mut random = RandomStream::new(seed, 18);
        let (counts @ [rows, columns], is_p) =
            ([2 + random.below(6), 2 + random.below(5)], random.below(2) == 0);
        let names = NAMES[seed as usize % NAMES.len()];
        let separator = SEPARATORS[random.below(if names[0].contains(' ') { 5 } else { 6 })];
        let mut value = |row: usize, column: usize| {
            let is_edge = row % columns == column || column % rows == row || random.below(2) == 0;
            match (is_edge, is_p) {
                (true, true) => (1 + random.below(15)) as f64 / 16.0,
                (true, false) => (2 + random.below(12)) as f64,
                (false, _) => 0.0,
            }
        };
        let values = (0..rows).map(|row| (0..columns).map(|at| value(row, at)).collect()).collect();
        let ids = [0, 1].map(|side| row(names[side].split(',').take(counts[side])));
        Self { ids, values, is_p, separator }
    }

    /// Each edge as the places of its ends, and its value.
    fn places(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let rows = self.values.iter().enumerate();
        rows.flat_map(|(v, row)| row.iter().enumerate().map(move |(u, &value)| (v, u, value)))
            .filter(|&(.., value)| value > 0.0)
    }

    fn edges(&self) -> impl Iterator<Item = (&str, &str, f64)> {
        self.places().map(|(v, u, value)| (&*self.ids[0][v], &*self.ids[1][u], value))
    }

    fn is_read_by(&self, reading: &Reading, holds: Holds) -> bool {
        let line = |(v, u, value): (usize, usize, f64)| {
            let ends = match holds {
                Holds::NoIds => format!("v{}>u{}", v + 1, u + 1),
                _ => format!("{}>{}", self.ids[0][v], self.ids[1][u]),
            };
            let value = if holds == Holds::NoValues { 1.0 } else { value };
            if self.is_p { format!("{ends} {value} 1") } else { format!("{ends} 1 {value}") }
        };
        let mut wanted: Vec<String> = self.places().map(line).collect();
        wanted.sort();
        let has_no_others = |doc: &Document| {
            [doc.online.len(), doc.offline.len()] == self.ids.each_ref().map(Vec::len)
        };
        reading.doc.as_ref().is_ok_and(has_no_others) && edges(reading) == wanted
    }

    fn field(&self) -> &'static str {
        if self.is_p { "p" } else { "weight" }
    }

    fn has_shared_ids(&self) -> bool {
        self.ids[0][0] == self.ids[1][0]
    }

    fn has_spaces(&self) -> bool {
        self.ids[0][0].contains(' ')
    }

    /// The rows under the lines of `head`, whose cells commas divide. Semicolons go with decimal
    /// commas, and spaces cannot leave a cell empty.
    fn table(&self, head: &str, rows: Rows) -> String {
        let all: Rows = head.lines().map(|line| row(line.split(','))).chain(rows).collect();
        let has_gaps = all.iter().any(|row| row.iter().any(String::is_empty));
        let separator = if has_gaps && self.separator == " " { "," } else { self.separator };
        let text: String = all.iter().map(|row| row.join(separator) + "\n").collect();
        if separator == ";" { text.replace('.', ",") } else { text }
    }

    /// A table of one row for each edge. In `pattern`, V and U are its ends, X its value, and N its
    /// number from 0.
    fn edge_list(&self, head: &str, pattern: &str) -> String {
        let cells = |(at, (v, u, value)): (usize, (&str, &str, f64))| {
            row(pattern.split(',').map(|cell| match cell {
                "V" => v.into(),
                "U" => u.into(),
                "X" => value.to_string(),
                "1-X" => (1.0 - value).to_string(),
                "$X" => format!("${value:.2}"),
                "N" => at.to_string(),
                "#V" => (500 + self.ids[0].iter().position(|id| id == v).unwrap()).to_string(),
                "#U" => (900 + self.ids[1].iter().position(|id| id == u).unwrap()).to_string(),
                other => other.into(),
            }))
        };
        self.table(
            &head.replace("FIELD", self.field()),
            self.edges().enumerate().map(cells).collect(),
        )
    }

    fn lines(&self, head: &str, line: impl Fn(usize, &str, &str, f64) -> String) -> String {
        let lines = self.edges().enumerate().map(|(at, (v, u, value))| line(at, v, u, value));
        format!("{head}{}\n", joined(lines, "\n"))
    }

    /// The matrix with `none` for no edge, and the rows' names first.
    fn labelled(&self, none: &str) -> Rows {
        let cell = |&value: &f64| if value > 0.0 { value.to_string() } else { none.into() };
        let rows = self.ids[0].iter().zip(&self.values);
        rows.map(|(v, values)| [v.clone()].into_iter().chain(values.iter().map(cell)).collect())
            .collect()
    }

    fn bare(&self, none: &str) -> Rows {
        self.labelled(none).iter().map(|row| row[1..].to_vec()).collect()
    }

    /// Each online vertex, and then its neighbours.
    fn neighbours(&self) -> Rows {
        let of = |v: &String| {
            row([&**v]
                .into_iter()
                .chain(self.edges().filter(|edge| edge.0 == v).map(|edge| edge.1)))
        };
        self.ids[0].iter().map(of).collect()
    }

    fn edge_lists(&self) -> Vec<(String, Holds)> {
        let hint = if self.is_p { "success_prob" } else { "weights" };
        let total: f64 = self.edges().map(|edge| edge.2).sum();
        let mut forms = vec![
            ("", "V,U,X"),
            ("online,offline,FIELD", "V,U,X"),
            ("worker,task,score", "V,U,X"),
            ("wer,was,wieviel", "V,U,X"),
            ("FIELD,user,item", "X,V,U"),
            ("Shifts\n\nsource,target,FIELD", "V,U,X"),
            ("Shifts", "V,U,X"),
            ("# a,b,FIELD", "V,U,X"),
            ("0,1,2", "V,U,X"),
            (",0,1,2", "N,V,U,X"),
            (",user,item,FIELD", "N,V,U,X"),
            ("id,user,item,FIELD", "N,V,U,X"),
            ("arc_id,worker_id,task_id,score", "N,V,U,X"),
            ("", "N,V,U,X"),
            ("user,item,rating,timestamp", "V,U,X,881250949"),
            ("user,item,FIELD,note", "V,U,X,new"),
            ("student_id,student_name,school_id,school_name,FIELD", "#V,V,#U,U,X"),
            ("", "V,U"),
            ("student,course", "V,U"),
            ("angler,pond", "V,U"),
            ("worker,task,edge_id", "V,U,N"),
            ("", "V,pp,U"),
        ];
        forms.retain(|(head, _)| self.separator != "|" || !head.starts_with('#'));
        forms.extend(if self.is_p {
            [("donor,patient,failure_rate", "V,U,1-X"), ("order,driver,km,acceptance", "V,U,0.5,X")]
        } else {
            [("buyer,item,offer", "V,U,$X"), ("buyer,item,cost,profit", "V,U,3,X")]
        });
        let ([online, offline], count) = (self.ids.each_ref().map(Vec::len), self.edges().count());
        let heads = [format!("donor,patient,{hint}"), count.to_string()];
        forms.extend(heads.iter().map(|head| (&**head, "V,U,X")));
        let sizes = [
            format!("{online},{offline},{count}"),
            format!("{online},{offline}\n{count}"),
            format!("{},{count}", online.max(offline)),
        ];
        for head in sizes.iter().filter(|_| self.has_shared_ids()) {
            forms.extend([(&**head, "V,U,X"), (head, "V,U")]);
        }
        let file = |(head, pattern): (&str, &str)| {
            (
                self.edge_list(head, pattern),
                if pattern.contains('X') { Holds::All } else { Holds::NoValues },
            )
        };
        let mut files: Vec<_> = forms.into_iter().map(file).collect();
        let field = self.field();
        let with_total =
            self.lines(&format!("from,to,{field}\n"), |_, v, u, x| format!("{v},{u},{x}"));
        let by_r = |at, v: &str, u: &str, x| format!("\"{}\" \"{v}\" \"{u}\" {x}", at + 1);
        let markdown = format!("# Offers\n\n| user | item | {field} |\n|:--|--|--:|\n");
        files.extend([
            (format!("{with_total}Total,,{total}\n"), Holds::All),
            (self.lines(&format!("\"a\" \"b\" \"{field}\"\n"), by_r), Holds::All),
            (self.lines(&markdown, |_, v, u, x| format!("| {v} | **{u}** | {x} |")), Holds::All),
            (self.lines("", |_, v, u, _| format!("{v} -> {u}")), Holds::NoValues),
        ]);
        if !self.has_spaces() {
            let loose =
                |at: usize, v: &str, u: &str, x| format!("{v}{}{u}\t{x}", [" ", "\t"][at % 2]);
            files.push((self.lines("", loose), Holds::All));
            files.push((self.lines("", |_, v, u, x| format!("{v}::{u}::{x}")), Holds::All));
        }
        if !self.has_spaces() && !self.has_shared_ids() {
            let dict = |_, v: &str, u: &str, x| format!("{v} {u} {{'{field}': np.float64({x})}}");
            files.push((self.lines("", dict), Holds::All));
            files.push((self.lines("", |_, v, u, _| format!("{v} {u} {{}}")), Holds::NoValues));
        }
        files
    }

    fn matrices(&self) -> Vec<(String, Holds)> {
        let (labels, [rows, columns]) = (self.ids[1].join(","), self.ids.each_ref().map(Vec::len));
        let named = |head: String, none: &str| (self.table(&head, self.labelled(none)), Holds::All);
        let marked = |edge: &str, none: &str| {
            let mark = |cell: &String| if cell == none { none } else { edge }.to_owned();
            let marks = |row: Vec<String>| {
                [row[0].clone()].into_iter().chain(row[1..].iter().map(mark)).collect()
            };
            (
                self.table(
                    &format!(",{labels}"),
                    self.labelled(none).into_iter().map(marks).collect(),
                ),
                Holds::NoValues,
            )
        };
        let mut with_totals = self.labelled("0");
        with_totals.push(row(["Total"]));
        for column in 0..columns {
            with_totals[rows]
                .push(self.values.iter().map(|row| row[column]).sum::<f64>().to_string());
        }
        for row in &mut with_totals {
            row.push(
                row[1..].iter().map(|cell| cell.parse::<f64>().unwrap()).sum::<f64>().to_string(),
            );
        }
        let printed = |mark: &str| {
            joined(
                self.bare("0.").iter().map(|row| format!("[{}]", row.join(mark))),
                &format!("{mark}\n"),
            )
        };
        let (values, gaps) = (format!(",{}", self.field()).repeat(columns), ",".repeat(columns));
        let mut files = vec![
            named(format!("name,{labels}"), "0"),
            named(format!("Gebiet,{labels}"), "0"),
            named(format!("Chances\n,{labels}"), "0"),
            named(format!("{values}\ncab,{labels}\nrider{gaps}"), ""),
            marked("TRUE", "FALSE"),
            marked("x", ""),
            (self.table(&format!(",{labels},Total"), with_totals), Holds::All),
            (self.table("", self.bare("0")), Holds::NoIds),
            (self.table("", self.bare("inf")), Holds::NoIds),
            (self.table(&format!("{rows},{columns}"), self.bare("0")), Holds::NoIds),
            (format!("array([{}])", printed(", ")), Holds::NoIds),
            (format!("[{}]", printed(" ")), Holds::NoIds),
        ];
        files.extend(["0", "", "NA", "inf", "#N/A"].map(|none| named(format!(",{labels}"), none)));
        files.extend(
            (rows == columns)
                .then(|| (self.table(&rows.to_string(), self.bare("0")), Holds::NoIds)),
        );
        files
    }

    fn lists_of_neighbours(&self) -> Vec<(String, Holds)> {
        let lists = self.neighbours();
        let lines = |head: &str, line: fn(&str, &[String]) -> String| {
            format!("{head}{}\n", joined(lists.iter().map(|row| line(&row[0], &row[1..])), "\n"))
        };
        let choices = joined(
            (1..lists.iter().map(Vec::len).max().unwrap()).map(|rank| format!("choice{rank}")),
            ",",
        );
        let mut files = vec![
            self.table(&format!("student,{choices}"), lists.clone()),
            lines("worker,tasks\n", |v, list| format!("{v},\"{}\"", list.join(", "))),
            lines("worker,can do\n", |v, list| format!("{v},{}", list.join(";"))),
            lines("worker,tasks\n", |v, list| format!("{v},\"['{}']\"", list.join("', '"))),
        ];
        // Without a header, a name on both sides is taken for one vertex.
        if !self.has_shared_ids() {
            files.extend([
                self.table("", lists.clone()),
                lines("", |v, list| format!("{v}: {}", list.join(", "))),
                lines("", |v, list| format!("{v} -> {}", list.join(", "))),
                Value::from_iter(lists.iter().map(|row| (&*row[0], &row[1..]))).to_string(),
            ]);
        }
        // Above numbered rows, a header that is too short is how R writes a list of edges.
        if self.ids[0][0].parse::<u32>().is_err() {
            files.push(self.table("worker,tasks", lists.clone()));
        }
        files.into_iter().map(|text| (text, Holds::NoValues)).collect()
    }

    /// What pandas, NetworkX and `json.dump` write.
    fn json(&self) -> Vec<(String, Holds)> {
        let names = ["rider", "cab", self.field()];
        let rows: Vec<Value> = self.edges().map(|edge| json!(edge)).collect();
        let records: Vec<Value> = rows
            .iter()
            .map(|row| (0..3).map(|at| (names[at], row[at].clone())).collect())
            .collect();
        let numbered = |items: Vec<Value>| -> Value {
            items.into_iter().enumerate().map(|(at, item)| (at.to_string(), item)).collect()
        };
        let column = |at: usize| rows.iter().map(|row| row[at].clone()).collect::<Vec<_>>();
        let by_vertex = |side: usize, entry: &dyn Fn(f64) -> Option<Value>| -> Value {
            let value = |own: usize, other: usize| {
                if side == 0 { self.values[own][other] } else { self.values[other][own] }
            };
            let inner = |own: usize| -> Map<String, Value> {
                let others = self.ids[1 - side].iter().enumerate();
                others
                    .filter_map(|(other, id)| Some((id.clone(), entry(value(own, other))?)))
                    .collect()
            };
            self.ids[side].iter().enumerate().map(|(own, id)| (id.clone(), inner(own))).collect()
        };
        let mut files = vec![
            json!(rows).to_string(),
            json!(records).to_string(),
            joined(&records, "\n"),
            numbered(records.clone()).to_string(),
            Value::from_iter((0..3).map(|at| (names[at], numbered(column(at))))).to_string(),
            Value::from_iter((0..3).map(|at| (names[at], column(at)))).to_string(),
            json!({"columns": names, "index": Vec::from_iter(0..rows.len()), "data": rows})
                .to_string(),
            json!({"columns": self.ids[1], "index": self.ids[0], "data": self.values}).to_string(),
            by_vertex(1, &|value| Some(if value > 0.0 { value.into() } else { Value::Null }))
                .to_string(),
            format!("{:#}", by_vertex(0, &|value| (value > 0.0).then(|| value.into()))),
        ];
        if !self.has_shared_ids() {
            let sides = self.ids.iter().zip(["people", "things"]);
            let nodes = sides.flat_map(|(ids, side)| {
                ids.iter().map(move |id| json!({"id": id, "bipartite": side}))
            });
            let links =
                self.edges().map(|(v, u, x)| json!({"source": v, "target": u, self.field(): x}));
            files.push(
                json!({"nodes": Value::from_iter(nodes), "links": Value::from_iter(links)})
                    .to_string(),
            );
            files.push(
                by_vertex(0, &|value| (value > 0.0).then(|| json!({self.field(): value})))
                    .to_string(),
            );
        }
        files.into_iter().map(|text| (text, Holds::All)).collect()
    }
}

/// How many of the user's choices it takes to reach the right graph, among the pictures and the
/// questions that each reading offers. `None` if two are not enough.
fn choices_needed(text: &str, is_right: impl Fn(&Reading) -> bool) -> Option<usize> {
    let mut tries = vec![Choices::new()];
    for count in 0..=2 {
        let mut next = Vec::new();
        for choices in &tries {
            let reading = read(text, choices);
            if is_right(&reading) {
                return Some(count);
            }
            let open =
                reading.assumptions.iter().filter(|it| it.is_guess && it.topic != Topic::Online);
            let answers = open.flat_map(|it| {
                it.topic.answers().iter().map(|answer| vec![(it.topic, answer.0.into())])
            });
            let pictures =
                reading.alternatives.iter().map(|alternative| alternative.choices.clone());
            next.extend(pictures.chain(answers).map(|more| [more, choices.clone()].concat()));
        }
        tries = next;
    }
    None
}

fn all_files(seeds: u64) -> impl Iterator<Item = (std::rc::Rc<Drawn>, String, Holds)> {
    (0..seeds).map(Drawn::new).map(std::rc::Rc::new).flat_map(|graph| {
        let files =
            [graph.edge_lists(), graph.matrices(), graph.lists_of_neighbours(), graph.json()];
        files.concat().into_iter().map(move |(text, holds)| (graph.clone(), text, holds))
    })
}

#[test]
fn a_graph_in_any_shape_opens_as_the_same_graph_or_asks() {
    let (mut counts, mut lost) = ([0; 3], Vec::new());
    for (graph, text, holds) in all_files(210) {
        match choices_needed(&text, |reading| graph.is_read_by(reading, holds)) {
            Some(count) => counts[count] += 1,
            None => lost.push(text),
        }
    }
    assert_eq!(lost, [""; 0]);
    let [at_once, one, two] = counts;
    println!("{at_once} opened at once, {one} after one choice, and {two} after two");
    assert!(20 * (one + two) < at_once + one + two, "{counts:?}");
}

#[test]
fn the_flags_of_each_alternative_select_it_and_settle_the_matter() {
    let mut count = 0;
    for (_, text, _) in all_files(100) {
        let reading = read(&text, &Choices::new());
        for offered in &reading.alternatives {
            let chosen = read(&text, &offered.choices);
            let doc = chosen.doc.as_ref().unwrap();
            assert!(
                Alternative::new(Choices::new(), doc, &[]).looks_like(offered),
                "{text}\n{offered:?}"
            );
            assert_eq!(offered.is_taken, chosen.doc == reading.doc, "{text}\n{offered:?}");
            assert_eq!(chosen.alternatives, [], "{text}\n{offered:?}");
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}
