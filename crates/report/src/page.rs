//! The document as one HTML page, of bounded size.

use anyhow::Result;
use spandrel_stream::table::Cell;

use crate::document::{Block, Document, Part};
use crate::table;
use crate::text::{escape, listed, number, shorten};
use crate::title_block::TitleBlock;

/// What the sections may take. The opening has the rest of 5 MB.
const BODY_BYTES: usize = 3_800_000;
const GOVERNING_BYTES: usize = 400_000;
/// A figure past this would crowd out many others.
const FIGURE_BYTES: usize = 800_000;
const MOST_FEATURED: usize = 4;
const MOST_SENTENCES: usize = 40;
const SENTENCE_CHARACTERS: usize = 600;

pub fn html(document: &Document, title_block: &TitleBlock) -> Result<String> {
    let mut omissions = document.omissions.clone();
    let verdict = verdict(document, &mut omissions)?;
    let Body { basis, rest, contents } = body(document, &mut omissions)?;
    let mut lines = document.titles.iter().flat_map(|title| title.lines()).map(sentence);
    let title = lines.next().unwrap_or_else(|| "Calculation report".to_owned());
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n",
        include_str!("page.css"),
        spandrel_draw::STYLE
    );
    for line in lines.take(MOST_SENTENCES) {
        page += &format!("<p class=\"subtitle\">{line}</p>\n");
    }
    page += &(title_block.html() + &verdict + &list("warnings", "Warnings", &document.warnings));
    page += "<section id=\"basis\">\n<h2>Basis</h2>\n<dl>\n";
    for (name, value) in document.facts.iter().take(MOST_SENTENCES) {
        page += &format!("<dt>{name}</dt><dd>{}</dd>\n", sentence(value));
    }
    page += &format!("</dl>\n{basis}");
    for table in document.gaps.iter().filter(|table| !table.is_empty()).take(MOST_SENTENCES) {
        let gaps: Vec<_> = table.rows.iter().flatten().map(|own| own.words(number)).collect();
        page += &format!("<p class=\"caption\">{}</p>\n{}", sentence(&table.title), items(&gaps));
    }
    page += &format!("<nav>{}</nav>\n</section>\n{rest}", contents.join("\n"));
    Ok(page + &list("left-out", "Left out of this page", &omissions) + "</body>\n</html>\n")
}

fn sentence(text: &str) -> String {
    escape(&shorten(text, SENTENCE_CHARACTERS))
}

/// Sets what is between backquotes as code.
fn with_code(text: &str) -> String {
    let text = sentence(text);
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.to_owned(),
        _ => format!("<code>{piece}</code>"),
    };
    text.split('`').enumerate().map(piece).collect()
}

fn list(id: &str, title: &str, sentences: &[String]) -> String {
    if sentences.is_empty() {
        return String::new();
    }
    format!("<section id=\"{id}\">\n<h2>{title}</h2>\n{}</section>\n", items(sentences))
}

fn items(sentences: &[String]) -> String {
    let shown = sentences.iter().take(MOST_SENTENCES).map(|own| with_code(own));
    let left = sentences.len().saturating_sub(MOST_SENTENCES);
    let all = shown.chain((left > 0).then(|| format!("And {left} more.")));
    format!("<ul>\n{}</ul>\n", all.map(|own| format!("<li>{own}</li>\n")).collect::<String>())
}

/// The worst of all the checks, as a word and the class that sets it; or none, if nothing is checked.
fn outcome(document: &Document) -> Option<(&'static str, &'static str)> {
    let cells = || document.governing.iter().flat_map(|table| &table.rows).flatten();
    [
        (Cell::Check(false), ("fails", "At least one check fails.")),
        (
            Cell::Unproven,
            ("fails", "No check fails where it was made, but the result is unproven."),
        ),
        (Cell::Check(true), ("passes", "Every check that was made passes.")),
    ]
    .into_iter()
    .find_map(|(cell, outcome)| cells().any(|own| *own == cell).then_some(outcome))
}

fn verdict(document: &Document, omissions: &mut Vec<String>) -> Result<String> {
    let mut html = String::new();
    for table in document.governing.iter().filter(|table| !table.is_empty()) {
        if html.len() > GOVERNING_BYTES {
            omissions.push("Further governing results: report on fewer designs at once.".into());
            break;
        }
        html += &table::html(table);
    }
    let (title, opening) = match outcome(document) {
        Some((class, words)) => (
            "Verdict",
            format!(
                "<strong class=\"{class}\">{words}</strong> The basis lists what is not checked."
            ),
        ),
        None if html.is_empty() => {
            ("Governing results", "These records hold no results.".to_owned())
        }
        None => (
            "Governing results",
            "These are effects only: nothing is checked against a resistance.".to_owned(),
        ),
    };
    let mut findings: String = document
        .findings
        .iter()
        .take(MOST_SENTENCES)
        .map(|own| format!("<p>{}</p>\n", sentence(own)))
        .collect();
    for figure in
        document.featured.iter().take(MOST_FEATURED).map(|&index| &document.figures[index])
    {
        findings.extend(
            Some(figure.svg(None)?)
                .filter(|svg| svg.len() <= GOVERNING_BYTES / MOST_FEATURED)
                .map(|svg| framed(&figure.name, &svg)),
        );
    }
    Ok(format!(
        "<section id=\"governing\">\n<h2>{title}</h2>\n<p class=\"outcome\">{opening}</p>\n{findings}{html}</section>\n"
    ))
}

fn framed(name: &str, svg: &str) -> String {
    format!("<figure id=\"{name}\">\n{svg}<figcaption>{name}</figcaption></figure>\n")
}

#[derive(Default)]
struct Body {
    /// What goes under the heading of the basis.
    basis: String,
    /// The numbered sections, and a link to each.
    rest: String,
    contents: Vec<String>,
}

fn body(document: &Document, omissions: &mut Vec<String>) -> Result<Body> {
    let Body { mut basis, rest: mut body, mut contents } = Body::default();
    let (mut figures_left, mut tables_left) = (Vec::new(), 0);
    let mut sections: Vec<_> = document.sections.iter().collect();
    sections.sort_by_key(|section| section.part);
    for section in sections {
        let mut html = String::new();
        for block in &section.blocks {
            let room = BODY_BYTES
                .saturating_sub(basis.len() + body.len() + html.len() + 200 * contents.len());
            match block {
                Block::Text(text) if room > 0 => html += &format!("<p>{}</p>\n", sentence(text)),
                Block::Text(_) => {}
                Block::Table(table) => match table::html(table) {
                    table if table.len() <= room => html += &table,
                    _ => tables_left += 1,
                },
                Block::Figure(index) => {
                    let figure = &document.figures[*index];
                    let svg = (room > BODY_BYTES / 100).then(|| figure.svg(None)).transpose()?;
                    match svg.filter(|svg| svg.len() <= room.min(FIGURE_BYTES)) {
                        Some(svg) => html += &framed(&figure.name, &svg),
                        None => figures_left.push(&figure.name),
                    }
                }
            }
        }
        if section.part == Part::Basis {
            basis += &html;
        } else if !html.is_empty() {
            let (number, title) = (contents.len() + 1, escape(&shorten(&section.title, 100)));
            let order = document.second_order.as_ref().filter(|_| section.part == Part::Results);
            let order =
                order.map(|own| format!(" ({})", escape(&shorten(own, 300)))).unwrap_or_default();
            body += &format!(
                "<section id=\"section-{number}\">\n<h2>{number}. {title}{order}</h2>\n{html}</section>\n"
            );
            contents.push(format!("<a href=\"#section-{number}\">{number}. {title}</a>"));
        }
    }
    if !figures_left.is_empty() {
        omissions.push(format!(
            "Figures that would take the page past 5 MB, which `--format svg --figure` draws: {}.",
            listed(figures_left)
        ));
    }
    if tables_left > 0 {
        omissions.push(format!(
            "{tables_left} tables that would take the page past 5 MB; each tool's `--format csv` \
             has their rows."
        ));
    }
    Ok(Body { basis, rest: body, contents })
}
