// The look of a PDF that Typst prints. It follows report.css, measure for measure.
// All that a report says comes from document.json, as strings, and is never evaluated.

#let report = json("document.json")
#let (navy, teal, ink, slate) = ("17365D", "1B7A8C", "22272E", "5B6673").map(rgb)
#let (grey, hairline, tint, amber) = ("9AA4AF", "D5DBE1", "EAF2F5", "B26A00").map(rgb)
#let single = 1.2207

// Text

// Type of a size in lines of a height, with the letters where CSS would put them.
#let type-of(size, line: auto) = {
  let half = if line == auto { single * size / 2 } else { line / 2 }
  (size: size, top-edge: half + size / 4, bottom-edge: size / 4 - half)
}

#let styled(span) = {
  let body = span.text
  // A word that is wider than its line comes in pieces, between which the line may break.
  if type(body) == array { body = body.map(box).join() }
  if span.len() == 1 { return body }
  if "font" in span { body = text(font: report.families.at(span.font), body) }
  if "script" in span {
    let shift = if span.script == "sup" { super.with(baseline: -0.35em) } else { sub }
    body = shift(typographic: false, size: 0.66em, text(top-edge: 0pt, bottom-edge: 0pt, body))
  }
  if "code" in span { body = text(size: 9em / 10.5, body) }
  if "italic" in span { body = emph(body) }
  if "bold" in span { body = strong(body) }
  if "link" in span { body = link(span.link, underline(text(fill: teal, body))) }
  if "target" in span { body = link(label(span.target), body) }
  body
}

#let words(spans) = if type(spans) == str { spans } else { spans.map(styled).join() }

#let lines(spans, size, line: auto, above: 0pt, below: 0pt, sticky: false, ..style) = {
  if spans.len() == 0 { return }
  set text(..type-of(size, line: line), ..style)
  block(above: above, below: below, sticky: sticky, breakable: not sticky, par(words(spans)))
}

#let named(body, id) = if id == none { body } else [#body#label(id)]

#let headings = (
  (size: 16pt, above: 20pt, below: 7pt, fill: navy),
  (size: 12.5pt, above: 14pt, below: 4pt, fill: teal),
  (size: 11pt, above: 10pt, below: 3pt, fill: navy),
  (size: 10.5pt, above: 8pt, below: 2pt, fill: slate),
)

#let heading-of(node) = {
  let (size, above, below, fill) = headings.at(node.level - 1)
  let rule = if node.level == 1 { (stroke: (bottom: 0.75pt + teal), inset: (bottom: 2.4pt)) }
  let style = if node.level == 4 { "italic" } else { "normal" }
  show heading: it => block(
    above: above, below: below + if rule == none { 0pt } else { 0.35pt },
    width: 100%, sticky: true, breakable: false, ..rule,
    text(..type-of(size), fill: fill, weight: "bold", style: style, it.body),
  )
  named(heading(level: node.depth, bookmarked: node.level < 4, words(node.text)), node.id)
}

// Tables and figures

#let caption-of(caption, ..spacing) = {
  set text(..type-of(9.5pt))
  let name = text(fill: navy, weight: "bold", words(caption.name))
  named(block(breakable: false, ..spacing, par(name + words(caption.text))), caption.id)
}

#let picture(it) = image(
  it.file, width: it.width * 1in, height: it.height * 1in, fit: "stretch", alt: it.alt,
)

#let sides = (left: left, center: center, right: right)

#let header-cells(row, is-first, is-last) = row.cells.map(((spans, side, span, gutter, _)) => {
  let body = text(fill: navy, weight: "bold", words(spans))
  if span > 1 and spans.len() > 0 and not is-last {
    body = block(width: 100%, stroke: (bottom: 0.5pt + grey), inset: (bottom: 0.5pt), body)
  }
  let inset = (
    left: if gutter { 12pt } else { 4pt }, right: 4pt,
    top: if is-first { 2pt } else { 1.5pt }, bottom: if is-last { 2pt } else { 1.5pt },
  )
  table.cell(colspan: span, align: sides.at(side) + bottom, inset: inset, body)
})

#let body-cells(row) = row.cells.map(((spans, side, span, gutter, strong)) => {
  let body = words(spans)
  if strong or row.emphasis != none {
    body = text(weight: "bold", fill: if row.emphasis == "group" { teal } else { ink }, body)
  }
  table.cell(
    colspan: span, align: sides.at(side), breakable: false, body,
    ..if gutter { (inset: (left: 12pt)) },
    ..if row.emphasis == "best" { (fill: tint) },
  )
})

#let table-of(node) = {
  let (whole, columns) = (node.runs.len() <= 1, node.widths.len())
  let rule(stroke) = table.hline(stroke: stroke)
  // Typst keeps rows together only under a cell that spans them, so a long table has a column of
  // no width for that purpose.
  let binder(rows) = if whole { () } else {
    (table.cell(rowspan: rows, breakable: false, inset: 0pt, none),)
  }
  let header = node.header.enumerate().map(((n, row)) => {
    header-cells(row, n == 0, n == node.header.len() - 1) + binder(1)
  })
  let (body, start) = ((), 0)
  for length in node.runs {
    for (n, row) in node.rows.slice(start, count: length).enumerate() {
      if start + n > 0 {
        body.push(rule(0.5pt + if row.emphasis == "total" { slate } else { hairline }))
      }
      body += body-cells(row) + if n == 0 { binder(length) } else { () }
    }
    start += length
  }
  block(above: if node.caption == none { 0pt } else { 8pt }, below: 11.5pt, breakable: not whole, {
    if node.caption != none { caption-of(node.caption, below: 4.5pt, sticky: true) }
    set text(..type-of(node.size * 1pt))
    table(
      columns: node.widths.map(width => width * 1pt) + if whole { () } else { (0pt,) },
      inset: (x: 4pt, y: 1.75pt), stroke: none,
      ..if header.len() > 0 {
        (table.header(rule(1pt + navy), ..header.flatten(), rule(0.75pt + navy)),)
      },
      ..body, rule(1pt + navy),
    )
    lines(node.note, 8.5pt, above: 3.5pt, fill: slate)
  })
}

#let facts-of(node) = block(below: 11.25pt, breakable: not node.whole, sticky: node.leads, {
  set text(..type-of(9pt))
  table(
    columns: node.widths.map(width => width * 1pt),
    inset: (x: 4pt, y: 1.75pt), stroke: (x: none, y: 0.5pt + hairline),
    ..node.rows.map(((name, value)) => (
      text(fill: navy, weight: "bold", words(name)), words(value),
    )).flatten(),
  )
})

#let keys-of(node) = block(below: 11pt, breakable: false, grid(
  columns: node.tiles.map(tile => tile.last() * 1pt),
  inset: (x: 10pt, top: 7pt, bottom: 8pt), fill: tint,
  ..range(1, node.tiles.len()).map(x => grid.vline(x: x, stroke: 3pt + white)),
  ..node.tiles.map(((value, label, _)) => {
    lines(value, node.size * 1pt, fill: navy, weight: "bold")
    lines(label, 9pt, fill: slate)
  }),
))

// The title block and the contents

#let front-of(node) = {
  if node.agency.len() + node.contact.len() > 0 or node.logo != none {
    block(inset: (bottom: 6pt), grid(
      columns: (1fr, auto), align: horizon,
      {
        lines(node.agency, 12pt, fill: navy, weight: "bold")
        lines(node.contact, 9pt, fill: slate)
      },
      if node.logo != none { picture(node.logo) },
    ))
  }
  let (size, above, below) = if node.style == "cover" { (26pt, 6pt, 2pt) } else { (19pt, 4pt, 1pt) }
  v(above)
  lines(node.title, size, below: below, fill: navy, weight: "bold")
  lines(node.subtitle, 13pt, below: 3pt, fill: teal)
  block(
    width: 100%, inset: (bottom: 8.1pt), below: 13.1pt, stroke: (bottom: 2.25pt + navy),
    lines(node.byline, 10pt, fill: slate),
  )
}

#let contents-of(node) = {
  lines(node.title, 12.5pt, above: 14pt, below: 2pt, sticky: true, fill: teal, weight: "bold")
  for (level, id, title) in node.entries {
    set text(..type-of(10pt), fill: (navy, ink, slate).at(level - 1))
    set text(weight: "bold") if level == 1
    let dots = box(width: 1fr, inset: (x: 4pt), repeat(gap: 0.226em)[.])
    let page = context locate(label(id)).page()
    block(
      above: if level == 1 { 1pt } else { 0pt }, inset: (left: (level - 1) * 12pt),
      par(link(label(id), words(title)) + dots + link(label(id), page)),
    )
  }
  v(11pt, weak: true)
}

// Blocks that hold blocks. `prose` is the size, line height and spacing of paragraphs there.

#let boxes = (
  tutorial: (1.5pt, teal, rgb("F5F8FA")),
  note: (1.5pt, grey, rgb("F5F6F7")),
  warning: (3pt, rgb("E69F00"), rgb("FDF5E3")),
  headline: (3pt, navy, tint),
)
#let body-prose = (size: 10.5pt, line: 14pt, below: 7pt, in-list: 3pt, fill: ink)
#let box-prose = (size: 10pt, line: 13pt, below: 4pt, in-list: 4pt, fill: ink)
#let headline-prose = (..box-prose, size: 12pt, line: 16pt, fill: navy)

#let list-of(node, prose, flow) = {
  set text(..type-of(prose.size, line: prose.line))
  let items = node.items.map(item => flow(item, (..prose, below: prose.in-list)))
  let marker(mark) = box(width: 16pt, align(right, box(text(fill: teal, mark + "\u{a0}"))))
  let spacing = (body-indent: 0pt, spacing: prose.in-list)
  block(below: prose.below, sticky: node.leads, breakable: not node.leads, {
    if node.start == none {
      list(marker: marker("•\u{a0}"), ..spacing, ..items)
    } else {
      enum(start: node.start, numbering: n => marker(str(n) + "."), ..spacing, ..items)
    }
  })
}

#let box-of(node, flow) = {
  let (width, colour, fill) = boxes.at(node.style)
  block(
    width: 100%, below: 11pt, breakable: not node.whole, fill: fill, stroke: (left: width + colour),
    inset: (x: 11pt, y: 7pt), outset: (left: -width / 2),
    {
      let fill = if node.style == "warning" { amber } else { teal }
      lines(node.title, 10pt, line: 13pt, below: 2pt, sticky: true, fill: fill, weight: "bold")
      flow(node.blocks, if node.style == "headline" { headline-prose } else { box-prose })
    },
  )
}

#let flow(nodes, prose) = for node in nodes {
  if node.kind == "paragraph" {
    let (size, line, below, fill, ..) = prose
    lines(node.text, size, line: line, below: below, sticky: node.leads, fill: fill)
  } else if node.kind == "code" {
    block(
      width: 100%, below: 8pt, fill: rgb("F3F5F7"),
      lines(node.text, 8.5pt * 10.5 / 9, line: 11.5pt),
    )
  } else if node.kind == "figure" {
    block(above: 10pt, below: 12pt, width: 100%, breakable: false, {
      align(center, picture(node.image))
      caption-of(node.caption, above: 3pt)
    })
  } else if node.kind == "list" {
    list-of(node, prose, flow)
  } else if node.kind == "box" {
    box-of(node, flow)
  } else if node.kind == "page-break" {
    pagebreak(weak: true)
  } else {
    let layouts = (
      heading: heading-of, table: table-of, facts: facts-of, keys: keys-of,
      front: front-of, contents: contents-of,
    )
    layouts.at(node.kind)(node)
  }
}

// The page

#set document(
  title: report.title,
  author: if report.author == "" { () } else { report.author },
  description: if report.subject == "" { none } else { report.subject },
  keywords: "reportgen",
)
#set text(
  font: "Report Sans", fill: ink, ..type-of(10.5pt), lang: report.language, region: report.region,
  hyphenate: false, overhang: false, cjk-latin-spacing: none,
)
#set par(leading: 0pt, spacing: 0pt, linebreaks: "simple")
#set block(spacing: 0pt)

#let (width, height) = report.paper.map(length => length * 1pt)
#let margins = report.margins
#let running(start, end, room, drop) = {
  set text(..type-of(8.5pt), fill: slate)
  place(top + left, dy: drop, block(width: room, start))
  place(top + right, dy: drop, end)
}
#set page(
  width: width, height: height,
  margin: (
    top: margins.top * 1pt, bottom: margins.bottom * 1pt, x: (width - margins.between * 1pt) / 2,
  ),
  header-ascent: 0pt, footer-descent: 0pt,
  header: context running(
    if here().page() > 1 { words(report.header) },
    text(size: 11pt, weight: "bold", tracking: 2pt, fill: amber, words(report.draft)),
    400pt, 36pt,
  ),
  footer: context {
    let (page-word, of-word) = report.page-words.map(words)
    let count = [#page-word #here().page() #of-word #counter(page).final().first()]
    running(words(report.footer), count, 390pt, 20pt)
  },
)

#if report.attachment != none {
  let (name, note) = report.attachment
  pdf.attach(name, relationship: "source", mime-type: "application/json", description: note)
}
#flow(report.blocks, body-prose)
