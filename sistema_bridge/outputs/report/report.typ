// The blocks of document.py on A4. All texts come as data, so none is read as markup.
#let data = json(bytes(sys.inputs.data))
#let shade = rgb("#f3f5f7")
#set document(title: data.title, date: none)
#set text(font: "Source Sans Pro", size: 9.5pt, lang: data.language, hyphenate: false, ligatures: false)
// A part of a long report has its `first_page`, and leaves a gap that a page with `total_pages` fills.
#let in-parts = "first_page" in data
#let gap(body) = box(width: 9mm, align(left, body))
#set page(paper: "a4", margin: (x: 18mm, y: 20mm), footer: context text(size: 8pt, fill: luma(100), {
  if "total_pages" in data [#h(1fr) #gap(str(data.total_pages))]
  else if in-parts [#data.footer #h(1fr) #(here().page() + data.first_page - 1) / #gap(hide[0])]
  else [#data.footer #h(1fr) #counter(page).display("1 / 1", both: true)]
}))
#set page(fill: none) if "total_pages" in data
#show heading.where(level: 1): set text(size: 19pt)
#show heading.where(level: 2): set text(size: 14pt)
#show heading.where(level: 3): set text(size: 11.5pt)
#show heading: set block(above: 1.4em, below: 0.7em)
#show link: set text(fill: rgb("#1f5fa8"))

// A word that is wider than its column may break anywhere, so that nothing runs over an edge.
#let fitted(words, width, size: 8.5pt) = {
  show regex("[^\s-]{" + str(calc.max(4, calc.floor(width / size))) + ",}"): word => context {
    if measure(word).width <= width { word } else { word.text.clusters().map(box).join() }
  }
  words
}

#let coloured(item, width) = {
  if item.colour == none { fitted(item.text, width) } else {
    text(fill: rgb(item.colour), weight: "bold", fitted(item.text, width))
  }
}

#let grid-of(item) = {
  let room = item.widths.map(share => 174mm * share / 100 - 8pt)
  let facts = item.head == ()
  set text(size: 8.5pt)
  table(
    columns: item.widths.map(share => share * 1fr),
    inset: (x, y) => (x: 3.5pt, y: 4pt, bottom: if item.tall and y > 0 { 26pt } else { 4pt }),
    stroke: 0.4pt + rgb("#c4c9cf"),
    fill: (x, y) => if (facts and x == 0) or (not facts and y == 0) { shade },
    ..if not facts {
      (table.header(..item.head.zip(room).map(((title, width)) => strong(fitted(title, width)))),)
    },
    ..item.rows.map(row => row.zip(room).map(((cell, width)) => table.cell(
      // Only a row that may be taller than a page is split.
      breakable: row.any(cell => cell.text.len() > 400),
      if cell.link == none { coloured(cell, width) } else { link(if in-parts { data.link + cell.link } else { label(cell.link) }, cell.text) },
    ))).flatten(),
  )
}

#for (index, item) in data.blocks.enumerate() {
  if item.new_page { pagebreak(weak: true) }
  if item.kind == "heading" {
    let title = heading(level: item.level, bookmarked: false, fitted(item.text, 174mm, size: 19pt))
    if item.anchor == none { title } else [#title #label(item.anchor)]
  } else if item.kind == "paragraph" {
    let leads = data.blocks.at(index - 1).kind == "heading"
    block(sticky: leads, text(size: if item.colour == none { 9.5pt } else { 12pt }, coloured(item, 174mm)))
  } else if item.kind == "figure" {
    layout(page => {
      let picture = image(bytes(item.svg), format: "svg", width: page.width)
      if measure(picture).height <= 230mm { picture } else { image(bytes(item.svg), format: "svg", height: 230mm) }
    })
  } else {
    grid-of(item)
  }
}
