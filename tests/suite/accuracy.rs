//! `compare`: the errors of floating-point functions.

use crate::support::{Dice, Folder};
use obelus::rug::Float;
use obelus::{FloatType, Formula, Outputs, Status};
use serde_json::Value;

#[test]
fn errors_are_those_that_mpfr_gives() {
    let (mut dice, mut outputs) = (Dice(5), Outputs::new(&["x"], FloatType::F64));
    for _ in 0..400 {
        let x = dice.uniform() * 1400.0 - 745.0;
        outputs.push(&[x], f64::from_bits(x.exp().to_bits() + (1 << dice.below(30)) - 1));
    }
    let comparison = Formula::new("exp(x)").compare(&outputs).unwrap();
    for point in comparison.points() {
        let truth = Float::with_val(300, point.inputs()[0]).exp();
        let rounded = truth.to_f64();
        let ulps = ((truth - point.output()) / (rounded.next_up() - rounded)).abs().to_f64();
        let shown = if ulps < 1.0 { format!("{ulps:.3}") } else { format!("{ulps:.3e}") };
        assert_eq!((point.reference(), point.ulps()), (Some(rounded), shown.parse().ok()));
    }
    assert_eq!(comparison.worst(1)[0].ulps(), Some(comparison.max_ulps()));
}

#[test]
fn a_call_that_does_not_fit_is_an_error_of_its_own() {
    let mut outputs = Outputs::new(&["x"], FloatType::F32);
    outputs.push(&[], 1.0);
    outputs.push(&[0.1], 0.1);
    outputs.push(&[0.1], 0.1f32.into());
    let comparison = Formula::new("x").compare(&outputs).unwrap();
    let ulps: Vec<_> = comparison.points().iter().map(|point| point.ulps()).collect();
    assert_eq!((ulps, comparison.status(1.0)), (vec![None, None, Some(0.2)], Status::Error));
    assert!(comparison.to_string().contains("is not an f32") && comparison.plot().is_ok());
}

#[test]
fn a_file_is_read_as_programs_write_it() {
    for text in [
        "x,y\n0.5,0.25\n3,9.000000000000002",
        "\u{feff}\"\",\"y\",\"x\"\r\n\"1\",0.25,0.5\r\n\r\n\"2\",9.000000000000002,3\r\n",
        "# squares\n# x y\n5.0e-01 2.5e-01\n  3   9.000000000000002\n# the end",
        "# squares\nx; y\n0,5; 0,25\n3; 9,000000000000002",
        "  # a\n  # x pow(x,2)\n0x1p-1\t0.25\n3 9.000000000000002",
        "x\tx^2\n0x1p-1\t0x1p-2\n0x1.8p+1\t0x1.2000000000001p+3",
    ] {
        let run = Folder::with(&[("a.csv", text)]).shell("obelus compare 'x^2' a.csv");
        run.ends(0, "2 f64 outputs; largest error 1.000 ulps, median 1.000; 1 correctly rounded");
    }
}

#[test]
fn columns_are_not_guessed() {
    let folder = Folder::with(&[
        ("a.csv", "ρ,old,new\n0.5,2,1"),
        ("a.audit", "var rho in (0, 1)\nlet L = rho/(1 - rho)"),
    ]);
    let compare =
        |rest: &str| folder.shell(&format!("obelus compare L a.csv --with a.audit {rest}"));
    compare("").ends(2, "several columns");
    compare("--column newer").ends(2, "no column is headed");
    compare("--column new --max-ulps 0").ends(0, "1 correctly rounded");
    compare("--column old --max-ulps 1000").ends(1, "4.504e15");
    compare("--column new").ends(0, "the column `old` is not read");
    folder.write("d/c", "");
    compare("--column new -o b --plot d/../b").ends(2, "named twice");
    compare("--column new -o a.csv").ends(2, "is an input");
    folder.shell("obelus compare 'sin(t)' a.csv").ends(2, "no heading is a name");
}

#[test]
fn what_is_not_compared_is_said_and_sets_the_exit_code() {
    let compare = |expression: &str, row: &str| {
        let folder = Folder::with(&[("a.csv", &format!("x,y\n{row}\n1,1"))]);
        folder.shell(&format!("obelus compare '{expression}' a.csv --max-ulps 1"))
    };
    compare("1/x", "0,inf").ends(0, "1 correctly rounded; 1 not compared");
    Folder::with(&[("a.csv", "y\tx\n1\t1\n#\t9")])
        .shell("obelus compare x a.csv")
        .ends(2, "a.csv:3:1");
    compare("1/x", "0,5").ends(2, "division by zero");
    compare("1/x", "2,\"half").ends(2, "a.csv:2:4: this is not a floating-point number");
    compare("1/x", "#NUM!,1").ends(2, "a.csv:2:1");
    compare("1 + sqrt(1 - cosh(x/10^200))*(x - 1)", "2,1").ends(2, "not real");
    compare("1/x", "2,0,5").ends(2, "3 cells");
    compare("1/x", "2,").ends(1, "largest error inf");
    compare("1/x", "3,0.333333").ends(1, "may come from the printing");
    compare("if(x = 1, 1, sum(sin(k^2), k, 1, inf))", "2,0").ends(3, "undecided");
}

#[test]
fn other_formats_keep_text_as_text() {
    let folder = Folder::with(&[("a.csv", "x,y\n=cmd(),1\n0.1,0.1\n-1e30,-inf\n2,2.0000002")]);
    let compare = |rest: &str| {
        folder.shell(&format!("obelus compare 'if(x<9, x, 0)' a.csv --float f32 {rest}")).out
    };
    let csv = compare("--format csv --plot a.svg");
    assert!(
        csv.contains("\n'=cmd(),") && csv.contains("\n0.1,0.1,0.1,0.000,\n-1e30,-inf,-1e30,inf,\n"),
        "{csv}"
    );
    assert!(folder.read("a.svg").contains("x&lt;9") && compare("--format html").contains("x&lt;9"));
    let json: Value = serde_json::from_str(&compare("--format json")).unwrap();
    assert_eq!(
        (&json["worst"][1]["at"]["x"], &json["worst"][1]["ulps"]),
        (&"2.0".into(), &"1.000".into())
    );
}

#[test]
fn a_point_that_rests_on_a_bound_costs_the_others_nothing() {
    let audit = "let f(n) = 1 for n < 2\nlet f(n) = f(n - 1) + f(n - 2)\nbound f(n) <= 2^n";
    let folder = Folder::with(&[("a.audit", audit), ("a.csv", "x,y\n0,1\n2,2\n-1,1\n3,3")]);
    let line = "obelus compare 'if(x > 0, x, sum(f(n)/4^n, n, 0, inf))' a.csv --with a.audit -j1";
    folder.shell(line).ends(3, "2 correctly rounded; 2 not compared");
}
