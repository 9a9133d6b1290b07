// One transparent page for each circuit page, with what was read on it; or the list of loose ends.
// All texts come as data, so none is read as markup.
#let data = json(bytes(sys.inputs.data))
#set document(date: none)
#set text(font: "Source Sans Pro", ligatures: false)
#let point(pair) = (pair.at(0) * 1pt, pair.at(1) * 1pt)

#for sheet in data.pages {
  let (width, height) = point(sheet.size)
  let unit = calc.max(width, height) / 420
  let note(x, y, colour, words) = place(dx: x, dy: y, box(
    fill: white.transparentize(15%),
    outset: 0.12 * unit,
    text(size: 2 * unit, fill: colour, words),
  ))
  page(width: width, height: height, margin: 0pt, fill: none, {
    for wire in sheet.wires {
      let paint = rgb(wire.colour).transparentize(50%)
      let stroke = (paint: paint, thickness: 1.3 * unit, cap: "round")
      place(line(start: point(wire.from), end: point(wire.to), stroke: stroke))
    }
    for wire in sheet.wires.filter(wire => wire.net != "") {
      let ((x0, y0), (x1, y1)) = (point(wire.from), point(wire.to))
      note(0.6 * x0 + 0.4 * x1 - 1.2 * unit, 0.6 * y0 + 0.4 * y1 - 0.5 * unit, black, emph(wire.net))
    }
    for tag in sheet.tags {
      let ((x0, y0), (x1, y1)) = (point(tag.from), point(tag.to))
      place(dx: x0, dy: y0, box(width: x1 - x0, height: y1 - y0, outset: 0.4 * unit, fill: yellow.transparentize(70%)))
      note(x0, y0 - 2.4 * unit, rgb("#005a32"), tag.name)
    }
    for terminal in sheet.terminals {
      let (x, y) = point(terminal.at)
      place(dx: x - 0.45 * unit, dy: y - 0.45 * unit, circle(radius: 0.45 * unit, fill: rgb("#005a32")))
      // On the left, since the drawing's own name is mostly on the right; slanted, so that they miss each other.
      let name = text(size: 1.9 * unit, fill: rgb("#005a32"), weight: "bold", terminal.name)
      place(dx: x - 30.8 * unit, dy: y, rotate(-25deg, origin: top + right, box(
        width: 30 * unit,
        align(right, box(fill: white.transparentize(25%), name)),
      )))
    }
    for end in sheet.loose {
      let (x, y) = point(end.at)
      place(dx: x - 3 * unit, dy: y - 3 * unit, circle(radius: 3 * unit, stroke: red + 0.5 * unit))
      place(dx: x + 2.6 * unit, dy: y - 5 * unit, text(size: 3.5 * unit, fill: red, weight: "bold", end.number))
    }
  })
}

#if data.list != none {
  set page(paper: "a4", flipped: true, margin: 18mm)
  set text(size: 10pt)
  show regex("\S{40,}"): word => word.text.clusters().map(box).join()
  text(size: 14pt, weight: "bold", data.list.title)
  for note in data.list.notes { par(note) }
  if data.list.rows != () {
    table(
      columns: (auto, auto, 2fr, 3fr),
      stroke: 0.4pt + gray,
      ..data.list.rows.map(row => (
        row.number,
        if row.page == none { row.place } else { link(data.link + str(row.page), underline(row.place)) },
        row.text,
        row.problem,
      )).flatten(),
    )
  }
}
