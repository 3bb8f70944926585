//! Tables that could be read in several ways, and what decides between them.

use super::*;
use crate::display::markup::joined;

/// A file, the user's answers, and what is expected.
type Case<'a> = (&'a str, &'a [(Topic, &'a str)], &'a str);

/// The edges in one line, without a probability or a weight of 1.
fn graph(text: &str, choices: &[(Topic, &str)]) -> String {
    let reading = open(text, choices);
    assert!(reading.doc.is_ok(), "{text}: {:?}", reading.doc);
    joined(edges(&reading).iter().map(|edge| edge.strip_suffix(" 1 1").unwrap_or(edge)), ", ")
}

#[track_caller]
fn assert_read(cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|&(text, wanted)| (text, wanted, graph(text, &[])));
    let wrong: Vec<_> = wrong.filter(|(_, wanted, got)| wanted != got).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_column_s_name_is_evidence() {
    assert_read(&[
        ("worker,task,edge_id\na,x,7\nb,x,9", "a>x, b>x"),
        ("user,item,timestamp\na,x,881250949\nb,x,881250950", "a>x, b>x"),
        ("order,driver,distance_km\na,x,0.4\nb,x,0.7", "a>x 1 0.4, b>x 1 0.7"),
        ("Advertiser,Keyword,Bid\n0,tea,0.2\n1,tea,0.5", "0>tea 1 0.2, 1>tea 1 0.5"),
        ("donor,patient,failure_probability\na,x,0.7\nb,x,0", "a>x 0.3 1, b>x"),
        ("donor,patient,p_reject,weight\na,x,0.25,2", "a>x 0.75 2"),
        ("guest,table,no_show_rate\na,x,10\nb,x,25", "a>x 0.9 1, b>x 0.75 1"),
        ("user,ad,share,ctr\na,x,0.5,0.1\nb,x,0.2,0.3", "a>x 0.1 1, b>x 0.3 1"),
        ("user,item,p,profit\na,x,0.5,3\nb,x,0.2,4", "a>x 0.5 3, b>x 0.2 4"),
        ("user,item,p,age\na,x,0.5,30\nb,x,0.2,40", "a>x 0.5 1, b>x 0.2 1"),
        ("tasks,worker\n\"x, y\",a\ny,b", "x>a, y>a, y>b"),
        ("worker,task,prob_not_accept\na,x,0.25", "a>x 0.75 1"),
        ("user,ad,CTR (%)\na,x,0.8\nb,x,2", "a>x 0.008 1, b>x 0.02 1"),
        ("Name,Email,Project\nAnn,a@u.edu,x\nBo,b@u.edu,x", "Ann>x, Bo>x"),
        (
            "rider,cab,from_zone,to_zone,p,fare,tip\na,x,3,4,0.5,1,1\nb,x,2,4,0.5,1,2",
            "a>x 0.5 1, b>x 0.5 1",
        ),
        ("user,item,similarity_index\na,x,0.25", "a>x 0.25 1"),
        ("user,item,bid_win_rate\na,x,0.25", "a>x 0.25 1"),
        ("user,item,on_time_rate\na,x,0.25", "a>x 0.25 1"),
        ("user,item,response_time\na,x,0.25", "a>x 1 0.25"),
        ("first,second,weight\na,x,3\nb,y,4", "a>x 1 3, b>y 1 4"),
        ("pupil,school,pref_a,pref_b\na,x,3,1\nb,y,4,2", "a>x 1 3, b>y 1 4"),
        (
            "Timestamp,Name,First choice,Second choice\n9:00,a,x,How to see in the dark",
            "a>How to see in the dark, a>x",
        ),
        ("Order date\nname x y\na 0.5 0.25", "a>x 0.5 1, a>y 0.25 1"),
        ("date,user,item\n2026-01-01,a,x\n2026-01-02,b,x", "a>x, b>x"),
        ("id,item,rating\n1,x,4\n2,x,5", "1>x 1 4, 2>x 1 5"),
        ("mentor,pupil,course\na,x,art\nb,x,art\nb,y,law", "a>x, b>x, b>y"),
        ("count,user,item\n3,a,x\n4,b,x", "a>x 1 3, b>x 1 4"),
        (r#"[{"a": "v", "b": "x"}, {"a": "w", "b": "y"}]"#, "v>x, w>y"),
        ("user,item,clicked\na,x,1\nb,x,0\nb,y,1", "a>x, b>y"),
    ]);
}

#[test]
fn a_side_may_have_an_id_and_a_name() {
    let both = "pupil_id,pupil_name,school_id,school_name\n1,Ash,10,North\n2,Bay,10,North\n";
    assert_read(&[
        (both, "Ash>North, Bay>North"),
        (&format!("{both}3,Ash,11,South"), "1>North, 2>North, 3>South"),
        ("pupil_id,school_id,pupil_name\n1,10,Ash\n2,10,Bay", "1>10, 2>10"),
        ("Nr,Wer,Wo,p\n7,Ash,N,0.5\n7,Ash,S,0.5\n9,Bay,S,1", "7>N 0.5 1, 7>S 0.5 1, 9>S"),
    ]);
}

#[test]
fn data_that_looks_like_something_else_stays_data() {
    assert_read(&[
        (
            "Lincoln School,Bus driver\nAdams School,Van driver",
            "Adams School>Van driver, Lincoln School>Bus driver",
        ),
        ("ann,\"Lee, Bo\"\ncy,\"Fox, Di\"", "ann>Lee, Bo, cy>Fox, Di"),
        ("ann\tLee, Bo\ncy\tFox, Di", "ann>Lee, Bo, cy>Fox, Di"),
        ("A->B,ann,0.5\nB->C,ann,0.2", "A->B>ann 0.5 1, B->C>ann 0.2 1"),
        ("ann\tRoom 3\nbob\tRoom 4", "ann>Room 3, bob>Room 4"),
        ("1 3\n1 4\n2 4\n3 5", "1>3, 1>4, 2>4, 3>5"),
        ("Eve,hat\nann,hat\nbob,mug\ncy,mug", "Eve>hat, ann>hat, bob>mug, cy>mug"),
        ("a x\nb y 0.5\nc y 0.2", "a>x, b>y 0.5 1, c>y 0.2 1"),
        ("ann\nbob hat mug\ncy mug", "bob>hat, bob>mug, cy>mug"),
        ("ann hat 3\nbob hat\ncy mug 2", "ann>hat 1 3, bob>hat, cy>mug 1 2"),
        ("a,x,new\na,y,x\nb,y", "a>x, a>y, b>y"),
        ("worker,task,backup\na,x,y\nb,y\nc,y,x", "a>x, b>y, c>y"),
        (
            "1 1 3 881250949\n2 3 4 881250950\n1 2 5 881250951\n3 1 2 881250952",
            "1>1 1 3, 1>2 1 5, 2>3 1 4, 3>1 1 2",
        ),
        ("name,P,Q\na,3,4\nb,5,6", "a>P 1 3, a>Q 1 4, b>P 1 5, b>Q 1 6"),
        ("wer,was,count\na,1,4\nb,2,6", "a>1 1 4, b>2 1 6"),
        ("wer,was,capacity\na,1,4\nb,2,6", "a>1, b>2"),
        (",driver,cook\na,3,4\nb,5,0", "a>cook 1 4, a>driver 1 3, b>driver 1 5"),
        ("Shifts\nann,hat\nbob,hat", "ann>hat, bob>hat"),
        ("Big report;\n;\nw1;101\nw1;102\nw2;101", "w1>101, w1>102, w2>101"),
        ("4,5;0\n0;1,25\n13,5;0", "v1>u1 1 4.5, v2>u2 1 1.25, v3>u1 1 13.5"),
        ("from,to\na,x;y\nb,z", "a>x;y, b>z"),
        ("3 3\n1 1\n2 1\n2 2", "1>1, 2>1, 2>2, 3>3"),
        ("a x\t0.5\nb y\t0.25", "a>x 0.5 1, b>y 0.25 1"),
        ("1 1\t5\n2 1\t6", "1>1 1 5, 2>1 1 6"),
        ("a x 0,5\nb y 0,25", "a>x 0.5 1, b>y 0.25 1"),
        ("Ann Lee: Big Lab\nBo: Hall", "Ann Lee>Big Lab, Bo>Hall"),
        ("ann -> hat cap\nbob -> mug\ncy -> hat pen", "ann>cap, ann>hat, bob>mug, cy>hat, cy>pen"),
    ]);
}

#[test]
fn a_suspect_reading_is_never_taken_in_silence() {
    let cases: [Case; 14] = [
        ("user,ad,CTR (%)\na,x,0.8", &[], "not as 0.8%"),
        ("pupil,project,rank\na,x,1\na,y,2", &[], "the most, not the least"),
        ("online,offline,p,age\na,x,0.5,30", &[], "“age” was ignored"),
        ("a,x,0.5,1,1,1,7\nb,x,0.5,1,1,1,8", &[], "Column 7 was ignored"),
        ("Offers\nonline,offline\na,x", &[], "above row 2"),
        ("3\na,x\nb,x\nb,y", &[], "Row 1 was taken for the graph’s sizes"),
        ("1 3\n1 4\n2 4\n3 5", &[], "Row 1 may hold the graph’s sizes"),
        ("tutor,subject\nIris,art", &[(Topic::Header, "no")], "“tutor” in row 1 looks like"),
        ("user,item\na,x\nuser,item\nb,x", &[], "“user” in row 3 looks like"),
        ("name,x,price\na,0.5,0.2\nb,0.1,0.3", &[(Topic::Shape, "matrix")], "“price” in row 1"),
        (
            "a -> x\nb -> x",
            &[(Topic::Separator, "space"), (Topic::Columns, "online,offline")],
            "“->” in row 1",
        ),
        ("user,item\na,\"x, y\"\nb,z", &[], "“x, y” in row 2 looks like a list"),
        ("a,b,cost\nv,x,3", &[], "the most, not the least"),
        ("pupil,choice 1,choice 2\na,x,y", &[], "rank was ignored"),
    ];
    for (text, choices, warning) in cases {
        assert_says(&open(text, choices).warnings.concat(), &[warning]);
    }
    let long = (0..500).map(|at| format!("v{at},u{at}\n")).collect::<String>() + "late,a -> b";
    assert_says(&open(long, &[]).warnings.concat(), &["“a -> b” in row 501"]);
    assert_eq!(
        open("online,offline,p,weight,patience,rate\nonline,\"a -> b, c\",1,1,1,1", &[]).warnings,
        [""; 0]
    );
}

#[test]
fn close_readings_are_offered_with_their_flags() {
    let offered = |text: &str| {
        let line = |it: &Alternative| format!("{:?} {} {}", it.choices, it.size, it.is_taken);
        open(text, &[]).alternatives.iter().map(line).collect::<Vec<_>>()
    };
    assert_eq!(
        offered("30 2 5\n12 28 24\n31 21 7"),
        [
            "[(Shape, \"edges\")] 3 online, 3 offline, 3 edges true",
            "[(Shape, \"matrix\")] 3 online, 3 offline, 9 edges false",
        ]
    );
    // Tabs and blanks give the same graph here.
    for clear in ["online,offline,p\na,x,0.5", "a\tx\t0.5\nb\tx\t0.2", "a -> x\nb -> x"] {
        assert_eq!(offered(clear), [""; 0], "{clear}");
    }
    let large: String =
        (0..3_000).map(|at| format!("user,{at},{},{}\n", at % 7, at % 9 + 2)).collect();
    let reading = open(format!("kind,a,b,c\n{large}"), &[]);
    assert!(
        reading
            .alternatives
            .iter()
            .all(|it| it.excerpt.online.len() <= 5 && it.excerpt.offline.len() <= 5)
    );
}

#[test]
fn the_user_can_overrule_each_point() {
    let cases: [Case; 12] = [
        ("a;b,x\nc;d,x", &[(Topic::Separator, "comma")], "a;b>x, c;d>x"),
        (
            "a;b,x\nc;d,x",
            &[(Topic::Separator, "semicolon"), (Topic::Shape, "edges")],
            "a>b,x, c>d,x",
        ),
        ("% numbered\n1;2\n2;2", &[(Topic::Separator, "semicolon")], "1>2, 2>2"),
        ("made,today\nby,us\na,x", &[(Topic::Skip, "2")], "a>x"),
        ("9 9\n1 2\n2 2", &[(Topic::Header, "sizes")], "1>2, 2>2"),
        ("9 9\n1 2\n2 2", &[(Topic::Header, "yes")], "1>2, 2>2"),
        ("2\na x 0.5\nb x 1", &[(Topic::Header, "yes")], "a>x 0.5 1, b>x"),
        ("1 2 50\n2 3 20", &[(Topic::Third, "p")], "1>2 0.5 1, 2>3 0.2 1"),
        (
            "1 7 8 0.5\n2 7 9 0.2\n3 6 9 0.1",
            &[(Topic::Third, "weight")],
            "6>9 1 0.1, 7>8 1 0.5, 7>9 1 0.2",
        ),
        ("what,x,y\nwho,,\na,0.5,0", &[(Topic::Header, "two")], "a>x 0.5 1"),
        ("7,3,0\n9,0,4", &[(Topic::Shape, "matrix"), (Topic::Labels, "yes")], "7>u1 1 3, 9>u2 1 4"),
        (",x,y\na,0.25,\nb,0,NA", &[(Topic::Third, "failure")], "a>x 0.75 1, b>x"),
    ];
    for (text, choices, wanted) in cases {
        assert_eq!(graph(text, choices), wanted, "{text}");
        let reading = open(text, choices);
        assert!(choices.iter().all(|(topic, _)| {
            reading.assumptions.iter().any(|it| it.topic == *topic && !it.is_guess)
        }));
    }
    assert_says(&open("a,x", &[(Topic::Skip, "5")]).doc.unwrap_err().to_string(), &["skipped"]);
    assert_says(&refusal("# only a comment\n"), &["only comments"]);
    assert_says(&refusal("ann\nbob\ncy"), &["two columns"]);
    assert_says(&refusal("a,x,0.5\n\"b,y,0.2\nc,y,0.1\nd,y,0.1"), &["row 2", "never closed"]);
}

#[test]
fn what_a_column_holds_is_judged_on_the_whole_file() {
    let rows =
        |value: &str| (0..400).map(|at| format!("v{at},u{},{value}\n", at % 9)).collect::<String>();
    let late = open(rows("1") + "w,u1,5\nw,u2,6", &[]);
    assert!(edges(&late).contains(&"w>u1 1 5".into()));
    let late = open(rows("") + "w,u1,0.5", &[]);
    assert!(edges(&late).contains(&"w>u1 0.5 1".into()));
    let pairs: String = (0..400).map(|at| format!("{} {}\n", at / 20, at % 20)).collect();
    assert_eq!(open(format!("20 400\n{pairs}"), &[]).doc.unwrap().edges.len(), 400);
}
