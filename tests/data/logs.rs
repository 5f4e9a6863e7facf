//! Logs as people save them read as the clean one does, and broken ones are refused with a place.

use adaptive_koopman::train::{Columns, Dataset, Episode, LogFile};

use crate::systems::{read, read_with, to_csv};

const CLEAN: &str = "\
episode,t,x_a,x_b,u_push
1,0.00,1.5,-2.25,0.5
1,0.01,1.25,-2,-0.75
1,0.02,1e-3,1234.5,
2,0.00,7,8.5,0.125
2,0.01,7.5,9,
";

fn clean() -> Dataset {
    Dataset {
        step: 0.01,
        state_names: vec!["x_a".into(), "x_b".into()],
        input_names: vec!["u_push".into()],
        episodes: vec![
            Episode { states: vec![1.5, -2.25, 1.25, -2.0, 1e-3, 1234.5], inputs: vec![0.5, -0.75] },
            Episode { states: vec![7.0, 8.5, 7.5, 9.0], inputs: vec![0.125] },
        ],
    }
}

fn each_line(change: impl Fn(usize, &str) -> String) -> String {
    CLEAN.lines().enumerate().map(|(index, line)| change(index, line) + "\n").collect()
}

fn with_column(name: &str, cell: &str) -> String {
    each_line(|index, line| format!("{},{line}", if index == 0 { name } else { cell }))
}

fn with_header(header: &str) -> String {
    CLEAN.replace("episode,t,x_a,x_b,u_push", header)
}

fn in_milliseconds(header: &str) -> String {
    with_header(header).replace(",0.01,", ",10,").replace(",0.02,", ",20,")
}

#[test]
fn layouts_do_not_matter() {
    let title = "Bench run 3 of 12\nRate,100,Gain,2\n\n# x_a is the angle, x_b is \"fast\n";
    let variants = [
        CLEAN.into(),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " , "),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', " \t "),
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', ";").replace("0.", "0,"),
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t").replace('.', ","),
        CLEAN.replace(',', " ").replace('.', ","),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace('\n', "\n\n,,,,\n  \n  # note, with a comma\n"),
        CLEAN.replace(",\n", ",NaN\n"),
        CLEAN.replace(",\n", ",3.5\n"),
        CLEAN.replace(",\n", "\n"),
        CLEAN.replace("-2", "−2"),
        CLEAN.replace("\n2,0.00", "\nepisode,t,x_a,x_b,u_push\n2,0.00"),
        CLEAN.replace("\n1,", "\nfirst run,").replace("\n2,", "\nsecond run,"),
        format!("{title}{CLEAN}"),
        format!("{title}{CLEAN}").replace(',', " "),
        format!("sep=,\n{CLEAN}"),
        format!("# {CLEAN}"),
        with_header(" Episode , T ,X_A, x b ,U_Push"),
        with_header("episode,Time (s),x_a [rad],x_b (rad/s),u_push (N m)"),
        with_header("episode,t,x_a,x_b,u_push\n-,s,1,1/s,N"),
        with_header(",,States,,Inputs\nepisode,t,x_a,x_b,u_push"),
        in_milliseconds("episode,t (ms),x_a,x_b,u_push"),
        in_milliseconds("episode,time_ms,x_a,x_b,u_push"),
        in_milliseconds("episode,t,x_a,x_b,u_push\n,[ms],rad,rad/s,N"),
        with_column("note", "\"ok, \"\"checked\"\"\nby eye\""),
        with_column("ref_a", "NaN"),
        each_line(|index, line| if index == 0 { format!(",{line}") } else { format!("{index},{line}") }),
        each_line(|index, line| if index == 0 { line.into() } else { format!("{index},{line}") }),
        each_line(|_, line| format!("\"{}\"", line.replace(',', "\",\""))),
        each_line(|_, line| line.split_once(',').unwrap().1.into()),
    ];
    for variant in variants {
        assert_eq!(read(&variant), Ok(clean()), "{variant}");
    }
}

#[test]
fn encodings_do_not_matter() {
    let marked = format!("\u{feff}{CLEAN}");
    let files = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [b"Pr\xfcfstand \x96 20 \xb0C\n", CLEAN.as_bytes()].concat(),
        marked.into_bytes(),
    ];
    for file in files {
        assert_eq!(read(file), Ok(clean()));
    }
}

#[test]
fn what_is_broken_is_named_with_its_line_and_column() {
    let cases = [
        (CLEAN.replace("1,0.02", "1,0.05"), "line 4, column 2 (`t`): time moves by 0.04 here, but by 0.01"),
        (CLEAN.replace("1,0.02", "1,0.01"), "line 4, column 2 (`t`): the time is 0.01, as on line 3"),
        (CLEAN.replace("1.25", "NaN"), "line 3, column 3 (`x_a`): the state is NaN"),
        (CLEAN.replace("1.25", "1e200"), "line 3, column 3 (`x_a`): `1e200` is too large"),
        (CLEAN.replace("1.25", "1.25 m"), "line 3, column 3 (`x_a`): `1.25 m` is not a plain number"),
        (
            "t;x_a;u_a\n0;1.500;1\n0,5;2;2\n1;3;3".into(),
            "line 2, column 2 (`x_a`): the point in `1.500` could",
        ),
        (CLEAN.replace("1.25", ""), "line 3, column 3 (`x_a`): the cell is empty"),
        (CLEAN.replace("1.5,-2.25,0.5", "?,?,?"), "line 2, column 3 (`x_a`)"),
        (CLEAN.replace("-0.75", "nan"), "line 3, column 5 (`u_push`): the input is empty or NaN"),
        (
            CLEAN.replace(",-2,-0.75", ""),
            "line 3, column 4 (`x_b`): the row has 3 cells, but the header on line 1 has 5",
        ),
        (CLEAN.replace("1.25,", ""), "line 3, column 5 (`u_push`)"),
        (CLEAN.replace("1.25", "1,25"), "line 3, column 6: the row has 6 cells"),
        (
            CLEAN.replace("1234.5", "\"1,234\""),
            "line 4, column 4 (`x_b`): the comma in `1,234` could mark thousands",
        ),
        (
            "t\tx_a\tu_a\n1\t1,500\t1\n2\t2,500\t2\n3\t900\t3\n".into(),
            "line 2, column 2 (`x_a`): the comma in `1,500` could",
        ),
        (
            CLEAN.replace("-0.75", "0.5").replace("0.125", "0.5"),
            "line 2, column 5 (`u_push`): this input is 0.5 in every row",
        ),
        (CLEAN.replace("\n2,0.01", "\n,0.01"), "line 6, column 1 (`episode`): the cell is empty"),
        (CLEAN.replace("\n2,0.00", "\n#N/A,0.00"), "line 5, column 1: the cell is `#N/A`"),
        (format!("{CLEAN}Total,,17,18,19\n"), "line 7, column 2 (`t`)"),
        (CLEAN.replace("\n2,0.00", "\n\"2,0.00"), "line 5: a quotation mark is never closed"),
        (
            format!("Title\n\n{}", CLEAN.replace("1.25", "x").replace('\n', "\r\n# note\r\n\r\n")),
            "line 9, column 3",
        ),
        (with_header("episode,t,x_a,X_A,u_push"), "columns 3 and 4 are both called `x_a`"),
        (with_header("episode,t,a,b,u_push"), "no name starts with `x_`"),
        (with_header("episode,clock,x_a,x_b,u_push"), "no column is called `t` or `time`"),
        (with_header(""), "the numbers have no header"),
        (
            "t,x_a,u_a\n1700000000000,1,1\n1700000000010,2,2\n1700000000020,3,3".into(),
            "seems to count milliseconds",
        ),
        ("t,x_a,u_a\n2,1,1\n1,2,2\n".into(), "no episode has two rows"),
        ("t,x_a,u_a\n".into(), "no rows of numbers"),
        (String::new(), "no rows of numbers"),
    ];
    for (text, expected) in cases {
        let message = read(&text).unwrap_err().to_string();
        assert!(message.starts_with("log.csv: ") && message.contains(expected), "{message}\n{text}");
    }
}

#[test]
fn columns_can_be_named() {
    let mut columns = Columns::default();
    (columns.time, columns.episode) = (Some("Clock".into()), Some("trial".into()));
    (columns.states, columns.inputs) = (vec!["Angle".into(), "angular speed".into()], vec!["volts".into()]);
    let text = with_header("Trial,Clock,Angle,Angular speed (rad/s),Volts\n-,s,rad,rad/s,V");
    let data = read_with(&text, &columns).unwrap();
    assert_eq!(data.state_names, ["angle", "angular_speed"]);
    assert_eq!((data.step, &data.episodes), (0.01, &clean().episodes));

    (columns.time, columns.step) = (None, Some(0.5));
    assert_eq!(read_with(&text, &columns).unwrap(), Dataset { step: 0.5, ..data });
    columns.inputs = vec!["amps".into()];
    assert!(
        read_with(&text, &columns)
            .unwrap_err()
            .to_string()
            .contains("no column `amps`; the columns are `trial`")
    );
}

#[test]
fn a_rounded_clock_gives_the_true_step() {
    let rows = (0..=600).map(|row| format!("{:.3},{row},{}\n", 1.7e9 + f64::from(row) / 60.0, row % 7));
    assert_eq!(read(format!("t,x_a,u_a\n{}", rows.collect::<String>())).unwrap().step, 0.0166667);
}

#[test]
fn each_file_starts_an_episode_and_must_match_the_first() {
    let join = |second: &str| {
        let files = [("a.csv", CLEAN), ("b.csv", second)]
            .map(|(name, text)| LogFile { name, bytes: text.as_bytes() });
        Dataset::from_csv(&files, &Columns::default()).map_err(|error| error.to_string())
    };
    let data = join("u_push;x_b;x_a;t\n5;2;1;0,02\n6;4;3;0,03\n").unwrap();
    assert_eq!(data.episodes[..2], clean().episodes);
    assert_eq!(data.episodes[2], Episode { states: vec![1.0, 2.0, 3.0, 4.0], inputs: vec![5.0] });
    assert_eq!(
        join("t,x_a,x_b,u_push\n0,1,2,3\n1,2,3,4").unwrap_err(),
        "b.csv: the step is 1 s, but in a.csv it is 0.01 s"
    );
    assert_eq!(
        join("t,x_a,u_push\n0,1,2\n1,2,3").unwrap_err(),
        "b.csv: found `x_a`, but a.csv has `x_a`, `x_b`"
    );
}

#[test]
fn a_preview_guesses_the_columns() {
    let text = with_column("Note", "fine").replace("x_b", "b");
    let preview = LogFile { name: "log.csv", bytes: text.as_bytes() }.preview().unwrap();
    assert_eq!(preview.names, ["note", "episode", "t", "x_a", "b", "u_push"]);
    assert_eq!(preview.rows[1], ["fine", "1", "0.01", "1.25", "-2", "-0.75"]);
    assert_eq!(
        (preview.columns.time.as_deref(), &preview.columns.states[..]),
        (Some("t"), &["x_a".to_string()][..])
    );
}

#[test]
fn a_name_like_a_formula_stays_text() {
    let data = Dataset { state_names: vec!["=sum(a1)".into(), "@b".into()], ..clean() };
    let text = to_csv(&data);
    assert!(text.starts_with("episode,t,'=sum(a1),'@b,u_push\n"));
    let mut columns = Columns::default();
    columns.states.clone_from(&data.state_names);
    assert_eq!(read_with(text, &columns), Ok(data));
}

#[test]
fn limits_are_stated() {
    let message = |text: String| read(text).unwrap_err().to_string();
    let wide = |columns: usize| {
        let names: String = (0..columns).map(|index| format!(",x_{index}")).collect();
        format!("t,u_a{names}\n0,1{0}\n1,2{0}\n", ",0".repeat(columns))
    };
    assert!(message(wide(65)).contains("states (count): must be from 1 to 64, found 65"));
    assert!(message(wide(999)).contains("1001 columns; the limit is 1000"));
    assert!(message("1,".repeat(40_000)).contains("line 1 has 80000 bytes; the limit is 65536"));
    assert!(message("\n".repeat(5_000_001)).contains("limit of 5000000"));
}
