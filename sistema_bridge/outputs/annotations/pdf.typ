// One transparent page for each page of the drawing that gets labels; or a part of the summary.
// All texts come as data, so none is read as markup.
#let data = json(bytes(sys.inputs.data))
#set document(date: none)
#set text(font: "Source Sans Pro", ligatures: false)

#for overlay in data.overlays {
  page(width: overlay.width * 1pt, height: overlay.height * 1pt, margin: 0pt, fill: none, {
    for item in overlay.items {
      let (x0, y0, x1, y1) = item.box.map(value => value * 1pt)
      let size = item.size * 1pt
      let colour = rgb(item.colour)
      let lines = item.lines.enumerate().map(((n, line)) => {
        if n < 2 { text(fill: colour, weight: "bold", line) } else { line }
      })
      set text(size: size)
      place(dx: x0, dy: y0, box(
        width: x1 - x0,
        height: y1 - y0,
        stroke: if item.framed { colour + size / 8 },
        inset: (x: if item.framed { size / 2 } else { 0pt }),
        align(horizon, stack(spacing: size / 2, ..lines)),
      ))
    }
  })
}

#set page(paper: "a4", flipped: true, margin: 18mm)
#set text(size: 10pt)
#show regex("\S{40,}"): word => word.text.clusters().map(box).join()
#for paragraph in data.summary {
  if paragraph.colour == none {
    block(above: 0.6em, below: 0.6em, paragraph.text)
  } else {
    block(above: 1.2em, below: 0.7em, sticky: true, text(fill: rgb(paragraph.colour), weight: "bold", paragraph.text))
  }
}
#if data.devices != () { table(
  columns: 3,
  stroke: 0.4pt + gray,
  table.header([*Tag*], [*Function*], [*Pages*]),
  ..data.devices.map(device => (
    device.tag,
    device.label,
    if device.pages == () [not found] else {
      device.pages.map(n => link(data.link + str(n), underline(text(fill: blue)[page #n]))).join(", ")
    },
  )).flatten(),
) }
