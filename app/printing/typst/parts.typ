// A problem or a question, as it is asked and as it is solved.
#import "tree.typ": aside, draw, rule, words

#let faint = 0.3pt + luma(200)
#let caption(body) = block(sticky: true, above: 1.1em, below: 0.6em, text(10pt, weight: "bold", body))
#let remark(body) = block(stroke: (left: 1.5pt + luma(170)), inset: (left: 7pt, y: 2pt), body)
#let number(body) = text(9pt, weight: "bold", body)

#let answer-box(answer) = {
  let width = (one: 11mm, several: 30mm, wide: 52mm, long: 72mm).at(answer.width)
  let written = align(center + horizon, strong(answer.written))
  let frame = if answer.written == "" { box.with(width: width, height: 8mm + 6mm * answer.rows) } else { box.with(inset: 5pt) }
  grid(columns: 2, align: horizon, frame(stroke: 0.7pt, radius: 1.5pt, written), if answer.unit != "" and answer.written == "" {
    pad(left: 4pt, answer.unit)
  })
}

#let options(answer) = {
  let numbered = answer.options.enumerate(start: 1).map(((place, option)) => (strong[#place)], draw(option)))
  if answer.in_line {
    numbered.map(((place, option)) => box(inset: (right: 1.2em))[#place #option]).join[ ]
  } else {
    grid(columns: (auto, 1fr), column-gutter: 0.5em, row-gutter: 0.65em, ..numbered.flatten())
  }
}

#let answer-rows(answers) = table(
  columns: (auto, 1fr, auto, auto),
  align: (left + horizon, left + horizon, right + horizon, left + horizon),
  stroke: (_, y) => if y > 0 { (top: faint) },
  inset: (x, _) => (y: 2.6pt, left: if x == 0 { 0pt } else { 6pt }, right: 0pt),
  ..answers.map(answer => (
    number(answer.number),
    table.cell(breakable: false, inset: (y: 4pt), {
      set par(justify: false, spacing: 0.6em)
      draw(answer.label)
      if answer.hint != () { parbreak() + aside(draw(answer.hint)) }
      if answer.options != () {
        if answer.in_line and answer.hint == () [#h(1.2em)#options(answer)] else { block(options(answer)) }
      }
    }),
    if answer.symbol != () { draw(answer.symbol) + if answer.options == () [ \=] },
    answer-box(answer),
  )).flatten(),
)

#let ruled(lines) = for _ in range(lines) { block(width: 100%, height: 8mm, spacing: 0pt, stroke: (bottom: rule)) }

#let numbered-part(part, body) = grid(
  columns: (8mm, 1fr, auto),
  strong(part.position + "."), body, pad(left: 8pt, aside(part.points)),
)

#let question(part) = {
  let is-solved = "explanation" in part
  let body = {
    numbered-part(part, draw(part.text))
    pad(left: 8mm, {
      let first = part.boxes.at(0, default: none)
      if part.boxes.len() > 1 {
        if part.hint != "" { block(aside(emph(part.hint))) }
        if part.shared != none { block(options(part.shared)) }
        answer-rows(part.boxes)
      } else if first != none and first.lines > 0 {
        if not is-solved { ruled(first.lines + 2) }
      } else if first != none {
        if first.options != () { block(options(first)) }
        let label = if first.options == () { draw(first.label) } else { words.answer }
        block(above: 0.7em, grid(
          columns: (1fr, auto, auto), align: horizon, column-gutter: 6pt,
          par(justify: false, aside(emph(part.hint))), label, answer-box(first),
        ))
      }
      if is-solved {
        if part.explanation != () { remark(draw(part.explanation)) }
        if part.section != () { block(aside(draw(part.section))) }
      }
    })
  }
  block(breakable: part.is_long, body)
}

#let givens(rows) = {
  set par(justify: false)
  set text(10pt)
  table(
    columns: (1fr, auto, auto),
    align: (left + horizon, right + horizon, left + horizon),
    stroke: (_, y) => (top: if y == 0 { 0.6pt } else { faint }, bottom: 0.6pt),
    inset: (x: 4pt, y: 3.6pt),
    ..rows.map(((label, sign, value)) => (
      draw(label), draw(sign), if value.clusters().len() > 26 { box(width: 45mm, strong(value)) } else { strong(value) },
    )).flatten(),
  )
}

#let reference(shown) = {
  if "strips" not in shown { return block(text(10pt)[*#shown.title* — #words.above]) }
  caption(shown.title)
  if shown.caveat != () { block(sticky: true, below: 0.6em, aside(draw(shown.caveat))) }
  set text(9pt * calc.min(1, 104 / shown.widths.sum()))
  set par(justify: false, leading: 0.45em)
  let strip(rows) = table(
    columns: shown.widths.map(width => width * 1fr),
    align: (x, _) => horizon + if x == 0 { left } else { center },
    stroke: rule,
    inset: (x: 0.4em, y: 3pt),
    fill: (_, y) => if y == 0 { luma(240) },
    table.header(..shown.header.map(draw)),
    ..rows.flatten(),
  )
  block(breakable: shown.strips.first().len() > 14, {
    grid(columns: (1fr,) * shown.strips.len(), column-gutter: 3mm, ..shown.strips.map(strip))
  })
}

#let method(steps) = {
  set par(justify: false)
  table(
    columns: (48mm, 1fr),
    align: horizon,
    stroke: (_, y) => if y > 0 { (top: faint) },
    inset: (left: 0pt, right: 4pt, y: 4pt),
    ..steps.map(((label, lines)) => (
      table.cell(breakable: lines.len() > 40, text(9pt, draw(label))), text(10pt, draw(lines, widest: 122mm)),
    )).flatten(),
  )
}

#let opening(part) = {
  block(sticky: true, numbered-part(part, text(12pt, strong(part.title))))
  block(sticky: true, draw(part.text))
  if part.at("figure", default: none) != none { align(center, draw(part.figure)) }
  if part.givens != () { caption(words.data) + block(breakable: part.givens.len() > 12, givens(part.givens)) }
}

#let problem(part) = {
  opening(part)
  if part.notes != () { text(9.5pt, list(..part.notes.map(draw))) }
  for shown in part.tables { reference(shown) }
  if part.given_method != () { caption(words.given-method) + method(part.given_method) }
  if part.method != () { caption(words.method) + method(part.method) }
  block(breakable: part.boxes.len() > 8, above: 1.1em, {
    caption[#words.answers #h(0.6em) #text(weight: "regular", aside(emph(words.digits)))]
    text(10pt, answer-rows(part.boxes))
  })
}

#let solution(part) = {
  opening(part)
  caption(words.solution)
  set par(justify: false, spacing: 0.9em)
  for step in part.steps {
    block(breakable: step.lines.len() > 6, above: 1.1em, {
      block(sticky: true, grid(
        columns: (10mm, 1fr, auto), column-gutter: (0pt, 8pt), align: horizon,
        number(step.number), draw(step.label),
        if step.value != "" { box(fill: luma(238), inset: (x: 4pt), outset: (y: 3pt), strong(step.value)) },
      ))
      pad(left: 10mm, text(10pt, {
        for line in step.lines { block(above: 0.7em, draw(line)) }
        if step.note != () { block(aside(draw(step.note))) }
      }))
    })
  }
  for (title, plot) in part.plots { caption(title) + align(center, draw(plot)) }
}
