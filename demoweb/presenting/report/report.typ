// The layout of a PDF report. Every word comes from report.json as a string, which Typst
// prints as it is. Import no package here: Typst would download it.
#let report = json("report.json")
#let (ink, quiet, accent) = (rgb("1f2933"), rgb("52606d"), rgb("14467a"))
#let (rule, wash) = (rgb("d5dae0"), rgb("f3f5f8"))

#set document(title: report.title, author: if report.office == "" { () } else { report.office })
#set text(
  font: ("Libertinus Serif", "DejaVu Sans", "STIXGeneral"),
  size: 10.5pt, fill: ink, lang: report.language, hyphenate: false,
)
#set par(leading: 0.6em, spacing: 0.95em)

// A very long word may break anywhere, or it would run out of its cell or off the page.
#let breaking(longest) = {
  let long-word = regex("[^ \n]{" + str(longest + 1) + ",}")
  string => if string.contains(long-word) {
    show long-word: word => word.text.clusters().map(box).join()
    string
  } else { string }
}
#let (words, prose) = (breaking(report.longest-word), breaking(44))
#let shortened(string, most) = {
  let letters = string.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { string }
}
#let small(body) = text(size: 9pt, fill: quiet, body)

#set page(
  paper: "a4",
  margin: (x: 20mm, top: 24mm, bottom: 22mm),
  header: context if counter(page).get().first() > 1 {
    set text(size: 8.5pt, fill: quiet)
    grid(
      columns: (auto, 1fr), align: (left, right), column-gutter: 1em,
      shortened(report.title, 110 - calc.min(report.office.len(), 50)), shortened(report.office, 50),
    )
    v(-0.5em)
    line(length: 100%, stroke: 0.4pt + rule)
  },
  footer: context align(right, small(counter(page).display("1 / 1", both: true))),
)
#show heading: set text(fill: accent, weight: "semibold")
#show heading.where(level: 1): set text(size: 16pt)
#show heading.where(level: 1): set block(above: 1.9em, below: 0.8em)
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.75em)
#show heading.where(level: 3): set text(size: 10.5pt, fill: ink)
#show outline.entry.where(level: 1): set block(above: 0.9em)
#show outline.entry.where(level: 1): set text(weight: "semibold")
#set outline.entry(fill: text(fill: rule.darken(25%), repeat(gap: 0.3em)[.]))

#let caption(it) = text(size: 9.5pt)[#text(fill: accent, weight: "bold", it.label + ".") #words(it.title)]

#let paragraph(it) = {
  let body = [#if it.label != "" [#strong(words(it.label) + ":") ]#prose(it.text)]
  if it.style == "lead" { par(text(size: 12pt, body)) }
  else if it.style == "note" { par(leading: 0.5em, small(body)) }
  else { par(body) }
}

#let key-figures(it) = block(
  width: 100%, fill: wash, inset: 11pt, breakable: false, sticky: true,
  grid(
    columns: (1fr,) * calc.clamp(it.figures.len(), 1, 4), column-gutter: 12pt, row-gutter: 7pt,
    ..it.figures.chunks(4).map(row => {
      let filled(cells) = cells + ([],) * (calc.min(it.figures.len(), 4) - row.len())
      filled(row.map(each => grid.cell(align: bottom, small(words(each.label)))))
      filled(row.map(each => [
        #text(size: if each.value.len() > 13 { 12pt } else { 21pt }, fill: accent, weight: "semibold", words(each.value))
        #each.unit
        #if each.limits != "" [\ #small(each.limits)]
      ]))
    }).flatten(),
  ),
)

#let items(it) = {
  set text(size: 9.5pt) if it.style != "body"
  set par(leading: 0.5em)
  let listed = for each in it.items {
    let indent = if it.items.any(other => other.mark != "") { 2em } else { 1.1em }
    block(spacing: 0.75em, breakable: each.text.len() + each.detail.len() > 600, grid(
      columns: (indent, 1fr),
      text(fill: accent, if each.mark == "" [•] else { each.mark }),
      [#prose(each.text)#if each.detail != "" [\ #text(size: 0.88em, fill: quiet, prose(each.detail))]],
    ))
  }
  if it.style == "caution" {
    block(width: 100%, fill: rgb("fdf6e7"), stroke: (left: 2.5pt + rgb("b86e00")), inset: 9pt, listed)
  } else { block(listed) }
}

#let charts(it) = block(breakable: false, above: 1.4em, below: 1.2em, grid(
  columns: (1fr,) * it.charts.len(), column-gutter: report.gutter * 1pt, row-gutter: 6pt,
  ..it.charts.map(each => par(leading: 0.45em, caption(each))),
  ..it.charts.map(each => image(bytes(each.svg), format: "svg", width: 100%, alt: each.title)),
))

// The caption is a row of the header, so that every page of a long table says which it is.
#let figures(it) = block(breakable: it.long, above: 1.5em, below: 1.5em, {
  set text(size: 8.8pt, number-width: "tabular")
  set par(leading: 0.4em)
  let span = it.columns.len()
  let sides = it.columns.map(each => if each.is_number { right } else { left })
  let glossed = it.columns.any(each => each.gloss != "")
  table(
    columns: it.widths.map(each => each * 1fr),
    align: sides,
    inset: it.indents.map(each => (left: (report.padding + each) * 1pt, right: report.padding * 1pt, y: 3pt)),
    stroke: none,
    fill: (_, y) => if y > 1 and calc.odd(y) { wash },
    table.header(
      table.cell(colspan: span, align: left, inset: (x: 0pt, bottom: 6pt), caption(it)),
      table.hline(stroke: 0.9pt + ink),
      ..it.columns.zip(sides).map(((each, side)) => table.cell(
        align: side + bottom, inset: (y: 4.5pt),
        [#words(each.label)#if glossed [\ #text(fill: quiet, words(each.gloss))#hide[.]#h(-0.22em)]],
      )),
      table.hline(stroke: 0.5pt + ink),
    ),
    ..it.bands.map(band => {
      if band.title != "" {
        (table.header(level: 2, table.cell(
          colspan: span, align: left, fill: white, inset: (top: 7pt),
          text(fill: accent, weight: "semibold", words(band.title)),
        )),)
      }
      band.rows.map(row => if row.stacked { row.cells } else { row.cells.map(words) })
    }).flatten(),
    table.hline(stroke: 0.9pt + ink),
  )
  for note in it.notes { block(above: 0.6em, text(size: 8.5pt, fill: quiet, words(note))) }
})

#let logo = bytes(report.logo)
#if logo.len() > 0 or report.office != "" {
  grid(
    columns: if logo.len() > 0 { (auto, 1fr) } else { (1fr,) }, column-gutter: 12pt, align: horizon,
    ..if logo.len() > 0 {
      (context {
        let natural = measure(image(logo))
        image(logo, width: calc.min(55mm, 16mm * (natural.width / natural.height)), alt: report.office)
      },)
    },
    text(size: 13pt, fill: quiet, words(report.office)),
  )
  v(2mm)
}
#line(length: 100%, stroke: 2pt + accent)
#v(3mm)
#block(par(leading: 0.45em, text(size: 24pt, fill: accent, weight: "semibold", words(report.title))))
#if report.date != "" { text(fill: quiet, report.date) }

#let listed = false
#for it in report.blocks {
  if it.kind == "Heading" {
    if it.new_page { pagebreak(weak: true) }
    heading(level: it.level, outlined: listed, bookmarked: true)[#if it.number != "" { it.number + "\u{2002}" }#words(it.text)]
  } else if it.kind == "Contents" {
    listed = true
    let count = report.blocks.filter(each => each.kind == "Heading" and each.level < 3).len()
    block(above: 2em, breakable: count > 40, {
      set text(size: 10pt)
      outline(title: it.title, depth: 2, indent: 1.2em)
    })
  } else {
    (Paragraph: paragraph, KeyFigures: key-figures, Items: items, Charts: charts, Table: figures).at(it.kind)(it)
  }
}
