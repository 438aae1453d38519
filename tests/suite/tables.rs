//! `obelus table`.

use crate::support::{Folder, shell, snapshot};

#[test]
fn every_format() {
    let table = |format| {
        shell(&format!(
            "obelus table 'n/(1 - rho)' --over n=1,3 --over rho=0.5..1:0.25 --format {format}"
        ))
    };
    let formats = [
        "text --exact",
        "csv --digits 4",
        "json --digits 4",
        "markdown --exact",
        "latex --exact",
        "rust",
    ]
    .map(|format| table(format).ends(2, "zero").out);
    snapshot("table-formats", &formats.join("\n").replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}

#[test]
fn rust_tables_compile_and_hold_the_nearest_doubles() {
    let folder = Folder::with(&[(
        "main.rs",
        "include!(\"table.rs\");\nfn main() { assert!((0..201).all(|n| VALUES[n] == (n as f64).sqrt())); print!(\"{}\", VALUES.len()); }",
    )]);
    folder
        .shell("obelus table 'sqrt(n)' --over n=0..200 --format rust --output table.rs")
        .ends(0, "");
    let path = folder.0.path();
    assert!(
        std::process::Command::new("rustc")
            .arg(path.join("main.rs"))
            .arg("--out-dir")
            .arg(path)
            .status()
            .unwrap()
            .success()
    );
    folder.shell("./main").ends(0, "201");
}

#[test]
fn rows_keep_their_order_on_many_threads() {
    let expected: String = (0..3000).map(|n| format!("{n},{}\n", n * n)).collect();
    assert_eq!(
        shell("obelus table 'n^2' --over n=0..2999 --exact --format csv --jobs 4").out,
        format!("n,value\n{expected}")
    );
}

#[test]
fn a_plot_has_labelled_axes_and_a_curve_for_each_value() {
    let folder = Folder::with(&[]);
    folder
        .shell("obelus table 'erlang.b(c, load)' --over c=1,2 --over load=0..4:0.5 --plot b.svg")
        .ends(0, "value");
    let plot = folder.read("b.svg");
    assert!(
        ["<svg", "load", "c = 1", "c = 2", "erlang.b(c, load)"]
            .iter()
            .all(|part| plot.contains(part)),
        "{plot}"
    );
}

#[test]
fn no_cell_is_a_spreadsheet_formula() {
    let run = shell("obelus table '-x/n' --over n=1,2 --exact --format csv").ends(0, "x");
    assert!(
        run.out
            .lines()
            .flat_map(|line| line.split(','))
            .all(|cell| !cell.trim_start_matches('"').starts_with(['-', '=', '+', '@'])),
        "{}",
        run.out
    );
    assert_eq!(shell("obelus table '-n' --over n=1 --exact --format csv").out, "n,value\n1,-1\n");
}
