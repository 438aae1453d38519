//! What the names of environments, headings and commands say about their content.

use super::tree::BlockKind;

pub const DISPLAYS: &[&str] = &[
    "equation",
    "align",
    "alignat",
    "xalignat",
    "flalign",
    "gather",
    "multline",
    "eqnarray",
    "displaymath",
    "math",
    "dmath",
    "IEEEeqnarray",
    "empheq",
];
/// Environments inside a formula that only arrange its rows.
pub const ALIGNMENTS: &[&str] =
    &["aligned", "alignedat", "split", "gathered", "multlined", "subequations"];
pub const TABLES: &[&str] =
    &["tabular", "tabularx", "tabulary", "longtable", "tabu", "tblr", "deluxetable"];
/// From the highest level to the lowest.
pub const HEADINGS: &[&str] =
    &["part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph"];

const EXAMPLES: &[&str] =
    &["example", "exercise", "problem", "solution", "question", "answer", "homework"];
const SHORT_EXAMPLES: &[&str] = &[
    "eg",
    "ex",
    "exa",
    "exm",
    "exmp",
    "exam",
    "expl",
    "exc",
    "exr",
    "exer",
    "exo",
    "hw",
    "prob",
    "sol",
    "soln",
    "quiz",
    "activity",
    "selfcheck",
];
const STATEMENTS: &[&str] = &[
    "theorem",
    "lemma",
    "proposition",
    "corollary",
    "definition",
    "remark",
    "claim",
    "conjecture",
    "axiom",
    "assumption",
    "observation",
    "thm",
];
const SHORT_STATEMENTS: &[&str] = &[
    "lem", "prop", "prp", "cor", "def", "defn", "dfn", "rem", "rmk", "clm", "cnj", "fact", "rule",
];
/// What stands in these is no part of the running text.
const ASIDES: &[&str] =
    &["tikzpicture", "picture", "pspicture", "thebibliography", "margin", "marginfigure", "aside"];

/// How many arguments stand between `\begin{name}` and its content.
pub fn arguments_of(environment: &str) -> usize {
    match environment {
        "tabularx" | "tabulary" | "wrapfigure" | "list" => 2,
        "alignat" | "xalignat" | "alignedat" | "array" | "IEEEeqnarray" | "empheq" | "minipage"
        | "multicols" | "thebibliography" => 1,
        name => usize::from(TABLES.contains(&name)),
    }
}

/// How many arguments of a command are keys, lengths or colours, and not text.
pub fn silent_arguments(command: &str) -> usize {
    match command {
        "label" | "ref" | "eqref" | "cref" | "Cref" | "autoref" | "pageref" | "vref" | "index"
        | "includegraphics" | "hspace" | "vspace" | "color" | "textcolor" | "colorbox" | "url"
        | "phantom" | "hphantom" | "vphantom" | "bibliography" | "bibliographystyle"
        | "bibitem" | "pagestyle" | "thispagestyle" | "cline" | "parbox" | "raisebox"
        | "scalebox" | "hypertarget" | "hyperlink" | "stepcounter" | "refstepcounter"
        | "newcounter" | "noalign" | "cmidrule" => 1,
        "setlength" | "addtolength" | "setcounter" | "addtocounter" | "multicolumn"
        | "multirow" | "rule" | "resizebox" | "fcolorbox" | "markboth" => 2,
        "addcontentsline" | "definecolor" => 3,
        name => usize::from(name.starts_with("cite") || name.ends_with("cite")),
    }
}

pub fn words(text: &str) -> impl Iterator<Item = String> {
    let is_apostrophe = |sign| sign == '\'' || sign == '’';
    let is_in_word = move |sign: char| sign.is_alphabetic() || is_apostrophe(sign);
    text.split_inclusive(move |sign| !is_in_word(sign)).flat_map(move |piece| {
        let word = piece.trim_matches(|sign: char| !sign.is_alphabetic());
        let word = (!word.is_empty()).then(|| match word.is_ascii() {
            true => word.to_ascii_lowercase(),
            false => word.to_lowercase().replace('’', "'"),
        });
        word.into_iter().chain(piece.ends_with('%').then(|| "percent".to_owned()))
    })
}

/// The words in the name of an environment. `falseproof` also gives "false" and "proof".
pub fn words_of_name(name: &str) -> Vec<String> {
    let mut found: Vec<String> = words(name).collect();
    let stems = || EXAMPLES.iter().chain(STATEMENTS).chain(&["proof"]);
    let parts = found.iter().filter_map(|word| {
        stems().find_map(|stem| {
            let start = word.strip_suffix(stem).filter(|start| !start.is_empty())?;
            Some([start.to_owned(), stem.to_string()])
        })
    });
    let parts: Vec<String> = parts.flatten().collect();
    found.extend(parts);
    found
}

/// The kind of block that the first telling word of a name calls for.
pub fn kind_of(name: &[String]) -> Option<BlockKind> {
    name.iter().find_map(|word| {
        let has = |stems: &[&str]| stems.iter().any(|stem| word.contains(stem));
        let is = |names: &[&str]| names.contains(&word.as_str());
        if has(&["proof"]) || is(&["pf", "prf"]) {
            Some(BlockKind::Proof)
        } else if has(EXAMPLES) || is(SHORT_EXAMPLES) || word.starts_with("hw") {
            Some(BlockKind::Example)
        } else if has(STATEMENTS) || is(SHORT_STATEMENTS) {
            Some(BlockKind::Statement)
        } else {
            is(ASIDES).then_some(BlockKind::Aside)
        }
    })
}

/// Whether a heading, or bold words at the start of a paragraph, announce an example.
pub fn announces_example(title: &[String]) -> bool {
    let mut telling =
        title.iter().skip_while(|word| ["worked", "an", "another"].contains(&word.as_str()));
    telling.next().is_some_and(|word| EXAMPLES.contains(&word.trim_end_matches('s')))
}

/// Whether the text reads as a sentence: three plain words in a row, outside braces.
pub fn is_prose(text: &str) -> bool {
    let (mut depth, mut run, mut longest) = (0i64, 0, 0);
    text.split_whitespace().any(|chunk| {
        let word = chunk.trim_end_matches([',', '.', ':', ';']);
        let is_word = depth <= 0 && word.len() > 1 && word.chars().all(char::is_alphabetic);
        (run, longest) = if is_word { (run + 1, word.len().max(longest)) } else { (0, 0) };
        depth += chunk.matches('{').count() as i64 - chunk.matches('}').count() as i64;
        run >= 3 && longest >= 3
    })
}
