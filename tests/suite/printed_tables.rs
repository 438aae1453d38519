//! The `table` statement: tables as papers and spreadsheets print them.

use crate::support::{Folder, Run};

#[test]
fn a_printed_table_is_checked_cell_by_cell() {
    let audit = "var c in 1..\nvar load in (0, inf)\ntable tab-1: \"b.csv\" erlang.b(c, load) ~ B";
    let folder = Folder::with(&[
        ("a.audit", audit),
        ("b.csv", "c,load,B\n1,1,0.5\n2,1,0.2000\n3,1,0.0652\n"),
    ]);
    folder
        .shell("obelus check a.audit")
        .ends(1, "b.csv:4")
        .ends(1, "0.0625")
        .ends(1, "2 proved, 1 refuted");
    folder.write("b.csv", "\u{feff}Table 1: blocking;;\r\n\r\nC;Load;b\r\n1;1,0;0,5\r\n;;\r\n2;1;0,2000\r\n3;1;0,0652\r\n");
    folder.shell("obelus check a.audit").ends(1, "b.csv:7").ends(1, "2 proved, 1 refuted");
}

fn checked(claim: &str, table: &str) -> Run {
    let audit = format!("var n in 0..\nvar x in (0, inf)\ntable t: 'v.csv' {claim}");
    Folder::with(&[("a.audit", &audit), ("v.csv", table)]).shell("obelus check a.audit --verbose")
}

#[test]
fn each_heading_rules_the_rows_under_it() {
    let panels = "n,x = 2\n1,0.50\n\nn,x = 4\n1,0.25\n3,0.75\n";
    checked("n/x ~ cell", panels).ends(0, "3 proved");
    checked("n/x ~ cell", &panels.replace("0.25", "0.50")).ends(1, "v.csv:5");
    checked("n/2 ~ V", "n,V\n1,0.5\nV,n\n2.0,4\n").ends(0, "2 proved");
    checked("n/2 ~ V", "n,V\n1,0.5\nn,V\n4,2.0\n").ends(0, "2 proved; 1 skipped");
    checked("n/2 ~ V", "n,V\n1,0.5\nn,W\n4,2.0\n").ends(2, "line 3");
    checked("n/2 ~ V", "n,V\n1,0.5\nsize,cost\n4,9.0\n").ends(2, "may be a new heading");
    checked("n/2 ~ V", "n,V,v\n1,0.5,0.9\n").ends(0, "1 proved");
    checked("n/2 ~ V", "kind,n,V\nX,1,0.5\nV,2,1.0\n").ends(0, "2 proved");
    checked("n/2 ~ V", "n,V,n\n1,0.5,2\n").ends(2, "an earlier column");
}

#[test]
fn a_caption_sets_a_variable_or_is_named() {
    checked("n/x ~ V", "x = 2\nn,V\n1,0.50\nx = 4,\n1,0.25\n").ends(0, "2 proved");
    checked("n/x ~ V at x = 2", "x = 2.0\nn,V\n1,0.50\n").ends(0, "1 proved");
    checked("n/x ~ V at x = 2", "n,V\n1,0.50\nx = 4\n1,0.50\n").ends(2, "also to 2");
    checked("n/x ~ V at x = 2", "n,V\n1,0.50\nNow for x = 4\n1,0.50\n").ends(2, "may set `x`");
    checked("n/x ~ V at x = 2", "n,V\nAll for x = 2.\n1,0.50\n1 See text\n").ends(0, "2 skipped");
}

#[test]
fn a_variable_that_nothing_sets_refutes_no_cell() {
    checked("n/x ~ cell", "n,2,4\n1,0.50,0.25\n").ends(2, "nothing sets `x`");
    checked("n/x ~ V for x > 1", "n,V\n1,0.50\n").ends(2, "nothing sets `x`");
    checked("n*x/(2*x) ~ V", "n,V\n1,0.50\n").ends(0, "1 claim");
    checked("n/x <= V for x > 1", "n,V\n1,1\n2,1\n").ends(1, "1 proved, 1 refuted");
}

#[test]
fn no_row_is_dropped_in_silence() {
    for row in ["**2** | **1.5**", "$2$ | $1.5$", "_2_ | `1.5`", r"\textbf{2} | $\mathbf{1.5}$"] {
        let table = format!("| **n** | $V$ |\n|--|:-:|\n| 1 | 0.5 |\n| {row} |\n");
        checked("n/2 ~ V", &table).ends(1, "1 proved, 1 refuted");
    }
    for row in ["(2),(1.5)", "2;1.5", "2 1.5", "~~2~~,~~1.5~~", "some,1.5"] {
        checked("n/2 ~ V", &format!("n,V\n1,0.5\n{row}\n")).ends(2, "v.csv:3");
    }
    checked("n/2 ~ V", "n,V,note\n1,0.5,\"exact\n2,1.5,\n").ends(2, "a quote");
    checked("n/2 ~ cell", "n,V,\n1,0.5,0.9\n").ends(2, "no heading");
    checked("n/2 ~ V", "2,1.5\nn,V\n1,0.5\n3\n").ends(0, "1 proved; 2 skipped");
    checked("n/2 ~ V", "n,V\n").ends(2, "no printed values");
}

#[test]
fn a_cell_is_read_as_it_is_printed() {
    checked("n/4 ~ V", "n,V\n5,1 1/4\n6,1½\n1,25.0%\n4938,\"1,234.5\"\n").ends(0, "4 proved");
    checked("-n/4 ~ V", "n,V\n5,-1 1/4\n1,−0.25\n1,$-2.5\\times10^{-1}$\n").ends(0, "3 proved");
    checked("n/3 ~ V", "n,V\n1,33.4%\n").ends(1, "refuted");
    checked("0.33 ~ n/3 ~ V", "n,V\n1,1/3\n").ends(0, "1 proved");
    checked("n ~ V", "n,V\n12,1 2\n").ends(2, "found `1 2`");
}

#[test]
fn a_cell_with_two_readings_is_not_refuted() {
    checked("n! ~ V", "n;V\n8;40,320\n").ends(2, "number of thousands");
    checked("n! ~ V", "n;V\n1;1,0\n8;40.320\n").ends(2, "number of thousands");
    checked("n! ~ V", "n,V,note\n7,5,040\n").ends(2, "one number or two");
    checked("n/8 ~ V", "n;V\n9;1,125\n").ends(0, "1 proved");
    checked("n/8 ~ V", "n;V\n4;0,5\n9;1,225\n").ends(1, "1 proved, 1 refuted");
    checked("n/8 ~ cell", "n,share (%)\n1,12.5\n").ends(2, "may scale it");
    checked("n/8 ~ V", "n,V\n,%\n1,12.5\n").ends(2, "may scale it");
    checked("100*n/8 ~ cell", "n,share (%)\n1,12.5\n2,26.0\n").ends(1, "1 proved, 1 refuted");
    checked("100*n/8 ~ V", "n,V\n1,12.5%\n").ends(2, "a second time");
}

#[test]
fn a_tabular_is_read_with_its_spans_and_captions() {
    let table = r"\begin{table}\caption{Shares of $n$}
        \begin{tabular}{@{}l|*{2}{r}@{}} \toprule
         & \multicolumn{2}{c}{$x$} \\ \cmidrule(lr){2-3}
        $n$ & 2 & 4 \\[2pt] \midrule
        1 & 50\% & \textbf{0.25} \\ % 9 & 9 & 9 \\
        3 & 1.50$^{*}$ & 0.57 \\ \hline
        5 & --- & $1.25$
        \end{tabular}\end{table}";
    checked("n/x ~ cell", table).ends(1, "v.csv:6:26").ends(1, "4 proved, 1 refuted; 1 skipped");
    let captioned = r"\caption{With $x = 4$}\begin{tabular}{cc} n & V \\ 1 & 0.25 \end{tabular}";
    checked("n/x ~ V at x = 2", captioned).ends(2, "may set `x`");
}

#[test]
fn columns_may_be_set_apart_by_spaces() {
    checked("n/x ~ V", "Table 1 of the paper\nx n V\n2 1 0.50\n2 3 1.50\nSource: page 4\n")
        .ends(0, "2 proved");
    checked("n/x ~ cell", "n   x = 2   x = 4\n1   0.50    0.25\n3           0.75\n")
        .ends(0, "3 proved; 1 skipped");
    checked("n/x ~ V", "x   n   V\n2   1   0.50\n    3   1.50\n").ends(0, "2 proved");
    checked("n/x ~ cell", "n   x = 2   x = 4\n1   0.50    0.25\n3  0.75000000000\n")
        .ends(2, "not under one heading");
}

#[test]
fn a_variable_may_run_across_the_columns() {
    for heading in ["n \\ x,2,4", "n/x,2,4", ",x,\nn,2,4", "n,x,\n,2,4", r"\diagbox{$n$}{$x$},2,4"]
    {
        checked("n/x ~ cell", &format!("{heading}\n1,0.50,0.25\n3,1.50,0.57\n"))
            .ends(1, "3 proved, 1 refuted");
    }
    checked("n/x ~ V", ",x = 2,,x = 4,\nn,V,error,V,error\n1,0.50,9,0.25,9\n").ends(0, "2 proved");
}

#[test]
fn a_blank_repeats_a_variable_but_no_total_is_a_row() {
    checked(
        "n/x ~ V",
        "x,n,V\n2,1,0.5\n,3,1.5\n4,1,0.25\n,3,0.75\nTotal,,3.0\nSource: survey, 1990\n",
    )
    .ends(0, "4 proved; 2 skipped");
    checked("n/2 ~ V", "n,V\n1,0.5\n,0.7\n").ends(2, "1 proved, 1 undecided");
    // A value does not carry into another panel, nor past a cell that could not be read.
    checked("n/x ~ V", "x,n,V\n2,1,0.5\nx,n,V\n,3,0.75\n").ends(2, "1 proved, 1 undecided");
    checked("n/x ~ V", "x,n,V\n2,1,0.5\n4?,1,0.25\n,3,0.75\n").ends(2, "1 proved, 2 undecided");
}

#[test]
fn one_unreadable_cell_costs_the_others_nothing() {
    checked("n/2 ~ V", "n,V\n1,0.5†\n2,l.0\n3,1.6\n2468,\"1,234\"\n")
        .ends(2, "v.csv:3:3")
        .ends(2, "2 proved, 1 refuted, 1 undecided");
}

#[test]
fn a_workbook_is_judged_to_the_digits_that_it_shows() {
    let folder = Folder::with(&[("a.audit", "var x in (0, 9)\ntable t: 'book.xlsx' 1/x ~ V")]);
    let bytes = include_bytes!("../fixtures/book.xlsx");
    folder.write("book.xlsx", bytes);
    folder
        .shell("obelus check a.audit")
        .ends(1, "book.xlsx[Second]:3")
        .ends(1, "4 proved, 1 refuted; 1 skipped");
    folder.write("book.xlsx", &bytes[..bytes.len() / 2]);
    folder.shell("obelus check a.audit").ends(2, "damaged");
}

fn tabular(rows: &str) -> String {
    format!("\\begin{{tabular}}{{ccc}}\n{}\n\\end{{tabular}}\n", rows.replace(';', " \\\\\n"))
}

#[test]
fn each_tabular_has_its_own_heading_and_captions() {
    let float = |x: u8, value: &str| {
        format!(
            "\\begin{{subtable}}{}\\caption{{$x = {x}$}}\\end{{subtable}}",
            tabular(&format!("n & V; 1 & {value}"))
        )
    };
    checked("n/x ~ V", &(float(2, "0.50") + &float(4, "0.25"))).ends(0, "2 proved");
    checked("n/2 ~ V", &(tabular("n & V; 1 & 0.5") + &tabular("1 & 2; 3 & 4")))
        .ends(0, "1 proved; 1 skipped");
    checked("n/x ~ V", &tabular(r"x & n & V; 1 & 1 & 1.0; \multicolumn{2}{c}{2} & 1.0"))
        .ends(0, "2 proved");
    let greek = Folder::with(&[
        ("a.audit", "var rho, n in (0, 9)\ntable t: 'v.tex' n/rho ~ V"),
        (
            "v.tex",
            &tabular(
                r"n & V; \multicolumn{2}{l}{$\rho = 2$}; 1 & 0.5; \multicolumn{2}{l}{$\rho = 4$}; 1 & 0.25",
            ),
        ),
    ]);
    greek.shell("obelus check a.audit").ends(0, "2 proved");
}

#[test]
fn a_layout_with_another_meaning_gives_no_verdict() {
    for (claim, table, words) in [
        (
            "n/3 ~ V",
            tabular(r"n & \multicolumn{2}{c}{V}; 1 & 0&999").replace("ccc", "cr@{.}l"),
            "decimal mark",
        ),
        ("n/2 ~ V", tabular("n & V; 1 & 50").replace("ccc", r"cr<{\%}"), "printed otherwise"),
        ("n/2 ~ V", tabular(r"& Share (\%); n & V; 1 & 50"), "may scale it"),
        ("n/x ~ V", "x,n,V\n,1,0.5\n2,2,1.0\n,1,0.25\n4,2,0.5\n".into(), "2 proved, 2 undecided"),
        ("n/x ~ V", "x = 2\nn,V\n1,0.5\nNow heavier\n1,0.25\n".into(), "another `x`"),
        ("n/x ~ V", "x = 2\nn,V\n1,0.5\n~4\n1,0.25\n".into(), "another `x`"),
        ("n/2 ~ V", "n,V\n,(10^-3)\n1,500\n".into(), "may scale it"),
        ("n/x ~ V", ",,x = 2,,x = 4\nn,V,V,V,V\n1,0.5,0.5,0.25,0.25\n".into(), "to the left"),
        (
            "n/x ~ cell",
            "     x = 2     x = 4\nn   a    b    a    b\n1  0.5  0.5  .25  .25\n".into(),
            "nothing sets",
        ),
    ] {
        let run = checked(claim, &table).ends(2, words);
        assert!(!run.out.contains("refuted"), "{run:?}");
    }
}

#[test]
fn headings_may_run_down_the_first_column() {
    checked("n/2 ~ V", "n,l,2,3\nV,0.5,1.0,1.5\n").ends(2, "2 proved, 1 undecided");
    checked("n/2 ~ V", "Table 2\nn,1,2,3\nV,0.5,1.0,1.6\nerror,9,9,9\n")
        .ends(1, "t.r3c4")
        .ends(1, "2 proved, 1 refuted");
    checked("n/x ~ cell", &tabular("$n$ & 1 & 3; $x = 2$ & 0.5 & 1.5; $x = 4$ & 0.25 & 0.75"))
        .ends(0, "4 proved");
}

#[test]
fn a_setting_may_have_a_label_or_stand_in_its_own_column() {
    checked("n/x ~ V", "V;note\nPanel A: $x=2$, $n=1$\n0.5;\n(b) x = 4 and n = 3\n0.75;\n")
        .ends(0, "2 proved");
    checked("n/x ~ cell", "n,x = 2,x = 4\n1,0.50,0.25\nn = 100,50.0,99.9\n")
        .ends(1, "3 proved, 1 refuted");
}

#[test]
fn what_is_no_value_is_passed_over_or_listed() {
    let rows = r"n & V \\ [0.5ex] \hhline{==} 1 & \textcolor{red}{0.5}; \iffalse 2 & 9; \fi $\vdots$ & $\vdots$; \multicolumn{2}{c}{1990}; 4 & 2.0";
    checked("n/2 ~ V", &tabular(rows)).ends(0, "2 proved; 2 skipped");
    checked("n/2 ~ V", "n,V,W\n(1),(2),(3)\n1,0.5,9\nTotal,,9\nN,9.9\n")
        .ends(0, "1 proved; 3 skipped");
    checked("n/2 ~ cell", "n,X,B\n1,9.9,0.5\n").ends(0, "which the claim does not use");
    let others = tabular("n & W; 1 & 9") + r"\begin{deluxetable}{cc} 1 & 9 \end{deluxetable}";
    checked("n/2 ~ V", &(tabular("n & V; 1 & 0.5") + &others)).ends(0, "1 proved; 2 skipped");
}

#[test]
fn a_scale_anywhere_in_the_table_keeps_a_cell_from_being_refuted() {
    let float =
        |rest: &str| format!("\\begin{{table}}{}{rest}\\end{{table}}", tabular("n & V; 1 & 12.5"));
    for table in [
        float(r"\caption[A short title for the list of tables]{In \% for $x = 8$}"),
        float(r"\footnotesize All values in per cent."),
        "n,V\n1,12.5\nNote: all values in percent\n".into(),
        "n,V\n2,25.0%\n1,12.5\n".into(),
        "Values of V in percent\nn V\n1 12.5\n".into(),
        "n,V\n,10^-2\n1,12.5\n".into(),
    ] {
        assert!(
            !checked("n/(x + 10 - 10) ~ V at x = 8", &table)
                .ends(2, "may scale it")
                .out
                .contains("refuted")
        );
    }
    checked("n/8 ~ cell", "n,share (%)\n1,0.125\n").ends(0, "may scale it");
    checked("n/8 ~ cell", "n,share (%),count\n0,0,9\n").ends(1, "1 proved, 1 refuted");
}

#[test]
fn a_value_that_may_be_carried_too_far_refutes_nothing() {
    for (claim, table, words) in [
        ("n/x ~ V", "x,n,V\n2,1,0.5\n,2,1.0\n,1,0.25\n4,2,0.5\n", "repeats an earlier one"),
        ("n/x ~ V at x = 2", ",n,V\nx = 2,1,0.5\nx = 4,1,0.25\n", "may set `x`"),
        ("n/x ~ V", "x = 2\nn,V\n1,0.5\nn,V\nDouble load\n1,0.25\n", "another `x`"),
        ("n/x ~ V", "x = 1\nn,V\n1,0.5\nx = 2\n", "under their rows"),
        ("n/x ~ cell", ",x = 2,x = 4,\nn,a,a,Both\n1,0.5,0.25,0.75\n", "may not reach"),
        ("n/2 ~ V", "n,V,m,V\n1,0.5,3,1.5\n", "this heading too"),
        ("n! ~ V", "n;V\n7;5.040\n10;3.628.800\n", "thousands"),
        ("1/n ~ V", "n;V\n100;1,0E-02\n1.000;1,0E-03\n", "thousands"),
        ("n/3 ~ V", &tabular("n & V &; 1 & 0&.999").replace("ccc", "cr@{}l"), "in two"),
    ] {
        let run = checked(claim, table).ends(2, words);
        assert!(!run.out.contains("refuted"), "{run:?}");
    }
}

#[test]
fn a_workbook_keeps_the_digits_of_a_variable_and_the_zeros_of_a_large_number() {
    let audit = "var n, x in (0, inf)\ntable t: 'book.xlsx' n/x ~ cell";
    let folder = Folder::with(&[("a.audit", audit)]);
    folder.write("book.xlsx", include_bytes!("../fixtures/corner.xlsx"));
    folder.shell("obelus check a.audit").ends(1, "t.r4c3").ends(1, "3 proved, 1 refuted");
}

#[test]
fn labels_and_notes_do_not_change_the_reading() {
    checked("n^2 ~ V", "n,1,2,3\nV,1,4,9\n1) rounded.\n").ends(0, "3 proved; 1 skipped");
    checked("n^2 ~ V", "Sample size: n = 50\nn,V\n1,1\n2,4\n").ends(0, "2 proved");
    checked("1.234*n ~ V", "case;n;V\n1.1a;1;1,234\n").ends(0, "1 proved");
    checked("n*x ~ cell", "n,x=2,x=3\n1,2,3\n2,4,6\n").ends(0, "4 proved");
    let aligned = r"\begin{array}{r@{}l} a &{}= 2 \end{array} \captionof{figure}{$x = 2$}";
    checked("n*x ~ V at x = 1", &(tabular("n & V; 1 & 1") + aligned)).ends(0, "1 proved");
    let greek = Folder::with(&[
        (
            "a.audit",
            "var theta, vartheta, mu1 in (0, 9)\ntable t: 'v.tex' theta - vartheta + mu1 ~ V",
        ),
        ("v.tex", &tabular(r"$\vartheta$ & $\theta$ & $\mu_{1}$ & V; 1 & 3 & 5 & 7")),
    ]);
    greek.shell("obelus check a.audit").ends(0, "1 proved");
}

#[test]
fn a_mark_or_a_caption_with_another_meaning_gives_no_verdict() {
    for (claim, table, words) in [
        ("n/3 ~ V", r"n,V/1,0.33\footnotesize{99}", "expected a decimal"),
        ("n/4 ~ V", r"n,V/1,25\footnote{In percent.}", "expected a decimal"),
        ("10*n ~ V", "n,V/1,10²", "mark of a footnote"),
        ("exp(-0.1*n) ~ cell", "n,V (%)/1,90.5", "may scale it"),
        ("n*x ~ V", "x = 1/x = 2/n,V/1,1", "no values have followed"),
        ("n*x ~ V", "(a) x = 1/n,V/1,2/(b) x = 2/Source: us", "under their rows"),
        ("n*x ~ V", "V;note/Case 1: x = 1, n = 2/Case 2: x = 3/3;", "leaves out a variable"),
        ("n*x ~ V", "n,x,V/1,2,3", "may number the columns"),
        ("n^2 ~ cell", "n,1,2/Total,2,8/A,1,4", "may sum up"),
    ] {
        let run = checked(claim, &table.replace('/', "\n")).ends(2, words);
        assert!(!run.out.contains("refuted"), "{run:?}");
    }
}

#[test]
fn a_near_miss_is_refuted_under_each_way_to_give_a_value() {
    for (claim, table) in [
        ("n/x ~ V", "V;note\nPanel A: $x=2$, $n=1$\n0.50;\n0.51;\n".into()),
        ("n/1000 ~ V", tabular(r"n & V; 1 & $10^{-3}$; 1 & $10^{-4}$")),
        ("n/2 ~ V", tabular(r"n & V; 1 & 0.50\footnote{Exact.}; 1 & 0.51\footnote{Exact.}")),
        ("n/2 ~ V", tabular(r"n & V; 1 & \textcolor{red}{0.50}; 1 & \textcolor{red}{0.51}")),
        ("n/2 ~ V1", tabular(r"n & $V_{1}$; 1 & 0.50; 1 & 0.51")),
    ] {
        checked(claim, &table).ends(1, "1 proved, 1 refuted");
    }
}

#[test]
fn a_hidden_table_is_listed_and_hides_no_other() {
    let [right, wrong] = ["0.5", "0.9"].map(|value| tabular(&format!("n & V; 1 & {value}")));
    checked("n/2 ~ V", &format!("{right}\\centering\\iffalse {wrong}\\fi"))
        .ends(0, "1 proved; 1 skipped");
    let nested =
        format!("{right}\\ifarxiv\n\\iffalse\\iftoggle{{long}}{{a}}{{b}}\\fi\n{wrong}\\fi");
    checked("n/2 ~ V", &nested).ends(1, "1 proved, 1 refuted");
}

#[test]
fn a_second_table_or_a_unit_gives_no_verdict() {
    checked("n/2 <= V", "n,V,m,V\n1,0.5,4,1.0\n").ends(2, "1 proved, 1 undecided");
    for (claim, table, words) in [
        ("n/2 <= V", "n,V,N,V\n1,0.5,4,1.0\n".into(), "gives this variable too"),
        ("n/2 <= V", "n,V,x,V\n1,0.5,4,1.0\n".into(), "a second table"),
        ("max(0, 100*n/4) ~ V", "n,V\n1,25%\n".into(), "a second time"),
        (
            "n/3000 ~ V",
            tabular(r"n & V; 1 & 0.333\footnote{In units of 0.001.}"),
            "expected a decimal",
        ),
        ("n/2000 ~ V", "n,unit,1,2\nV,1e-3,0.5,1.0\n".into(), "column of units"),
        ("n/3 ~ V", tabular("n & V & ~; 3 & 1&.9").replace("ccc", "cr@{}l"), "in two"),
        ("n/3000 ~ V", "Errors in 1e-3\nn,V\n1,0.333\n".into(), "may scale it"),
        ("1000*n ~ V", "n\tV\tW\n1\t1.000\t0,5 ± 0,1\n".into(), "thousands"),
        ("n/3 ~ V", tabular("n & V; 1 & 33.3") + r"\captionof{figure}{In \%}", "may scale it"),
    ] {
        let run = checked(claim, &table).ends(2, words);
        assert!(!run.out.contains("refuted") && !run.out.contains("proved"), "{run:?}");
    }
}
