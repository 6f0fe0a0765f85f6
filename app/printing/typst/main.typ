// The pages of the three documents. job.json says which; data.json holds some of the papers.
#import "tree.typ": aside, draw, job, muted, rule, words
#import "parts.typ": problem, question, remark, solution

#let papers = json("data.json")
#let name = words.at(job.document)

#set document(title: job.title + " — " + name)
#set page(paper: "a4", margin: (left: 20mm, right: 16mm, top: 16mm, bottom: 20mm))
#set text(10.5pt, font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono"), lang: job.lang)
#set par(justify: true, leading: 0.58em, spacing: 0.85em)
#show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif"))

#let footer(body, end) = aside(grid(columns: (1fr, auto), column-gutter: 1em, body, end))
#let blank(label) = box(width: 1fr)[#aside(label) #box(width: 1fr, stroke: (bottom: rule))]

#let masthead(subtitle, corner) = {
  set par(justify: false)
  grid(
    columns: (1fr, auto), column-gutter: 6mm, align: horizon,
    { block(below: 0.75em, text(15pt, strong(job.title))); subtitle }, corner,
  )
  block(above: 0.8em, line(length: 100%, stroke: 1pt))
}

#let sheets(paper) = {
  let is-asked = job.document == "papers"
  let end = label("end-" + paper.number)
  let pages = context {
    let (this, last) = (counter(page).get().first(), counter(page).at(end).first())
    if this <= last [#words.page #this #words.of #last] else if is-asked { words.working }
  }
  set page(footer: footer([#paper.name · #job.group · #words.paper #paper.number], pages))
  counter(page).update(1)
  masthead(
    [#text(13pt, paper.name) #h(0.6em) #text(fill: muted)[#job.group · #if is-asked { job.facts } else { name }]],
    box(stroke: 1pt, radius: 2pt, inset: 6pt, align(center)[#aside(words.paper) \ #text(16pt, strong(paper.number))]),
  )
  if is-asked {
    block(above: 1.4em, (words.date, words.signature, words.mark).map(blank).join(h(6mm)))
    if job.instructions != () { block(above: 1.2em, width: 100%, fill: luma(242), inset: 7pt, draw(job.instructions)) }
  }
  for part in paper.parts {
    v(1.6em, weak: true)
    if not part.is_problem { question(part) } else if is-asked { problem(part) } else { solution(part) }
  }
  [#metadata(none)#end]
  if job.two_sided { pagebreak(weak: true, to: "odd") }
}

#let right-answers(paper) = {
  let place(body) = text(8pt, fill: muted, body)
  // A formula in display style has fractions of full size, and takes the height that it needs.
  let displayed(node) = if type(node) == dictionary and node.at("is") == "math" { node + (display: true) } else { node }
  let value(body) = strong(if body == () { "—" } else { draw(body.map(displayed), widest: 48mm) })
  let question(part) = box(inset: (right: 1.1em), {
    place(part.position + ". ") + part.answers.map(answer => value(answer.last())).join[ | ]
  })
  let step(((number, sign, right))) = par(hanging-indent: 7mm, {
    box(width: 7mm, place(number)) + if sign != () [#draw(sign) \= ] + value(right)
  })
  // Neighbouring questions share a line, and neighbouring problems a grid.
  let runs = ()
  for part in paper.parts.filter(part => part.answers != ()) {
    if runs != () and runs.last().first().is_problem == part.is_problem { runs.last().push(part) } else { runs.push((part,)) }
  }
  for run in runs {
    if run.first().is_problem {
      let steps = run.map(part => part.answers).sum().map(step)
      grid(columns: (1fr,) * 3, column-gutter: 2mm, row-gutter: 0.65em, align: horizon, ..steps)
    } else { par(leading: 0.75em, run.map(question).join[ ]) }
  }
}

#let key() = {
  set page(footer: footer([#job.title · #job.group], name))
  set par(justify: false)
  masthead(text(fill: muted)[#name · #job.group], none)
  set text(9pt)
  block(aside(words.key-note))
  let parts = papers.map(paper => paper.parts).sum()
  for (text, guide) in parts.filter(part => "guide" in part).map(part => part.guide).dedup() {
    block(above: 1em, draw(text) + remark(draw(guide)))
  }
  for paper in papers {
    block(breakable: paper.parts.map(part => part.answers.len()).sum(default: 0) > 60, above: 1.2em, {
      block(width: 100%, fill: luma(238), inset: 4pt, below: 0.7em)[*#paper.name* #h(1fr) #words.paper *#paper.number*]
      pad(x: 4pt, right-answers(paper))
    })
  }
}

#if job.document == "key" { key() } else { for paper in papers { sheets(paper) } }
