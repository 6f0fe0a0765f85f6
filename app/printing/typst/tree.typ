// Draws the data that tree.py makes. Strings are only ever shown, never evaluated.
#let job = json("job.json")
#let words = job.words
#let muted = luma(85)
#let rule = 0.4pt + luma(150)

#let formula(node) = {
  if type(node) == str { return math.upright(node) }
  if type(node) == array { return node.map(formula).sum(default: []) }
  let kind = node.at("is")
  if kind == "sign" { return [#symbol(node.sign)] }
  if kind == "tight" { return math.class("normal", symbol(node.sign)) }
  if kind == "space" { return h(node.ems * 1em) }
  if kind == "nothing" { return math.class("normal", sym.zws) }
  if kind == "mtable" {
    let rows = node.rows.map(row => row.map(formula))
    return math.mat(delim: none, align: if node.left { left } else { center }, ..rows)
  }
  let (a, b, c, ..) = node.of.map(formula) + (none, none, none)
  if kind == "mfrac" { math.frac(a, b) }
  else if kind == "msub" { math.attach(math.scripts(a), b: b) }
  else if kind == "msup" { math.attach(math.scripts(a), t: b) }
  else if kind == "msubsup" { math.attach(math.scripts(a), b: b, t: c) }
  else if kind == "fenced" { math.lr(a) }
  else if kind == "msqrt" { math.sqrt(a) }
  else if kind == "mroot" { math.root(b, a) }
  else if kind == "munder" { math.attach(math.limits(a), b: b) }
  else if kind == "mover" { math.attach(math.limits(a), t: b) }
  else if kind == "munderover" { math.attach(math.limits(a), b: b, t: c) }
  else if kind == "accent" { math.accent(a, node.sign) }
  else if kind == "overline" { math.overline(a) }
  else if kind == "underline" { math.underline(a) }
  else if kind == "overbrace" { math.overbrace(a) }
  else if kind == "underbrace" { math.underbrace(a) }
  else if kind == "menclose" { math.cancel(a) }
  else if kind == "mphantom" { hide(a) }
}

#let equation(node, widest) = {
  // Tall fractions push the neighbouring lines away.
  set text(top-edge: "bounds", bottom-edge: "bounds") if node.display
  let body = formula(node.of)
  let whole = math.equation(if node.display { math.display(body) } else { body })
  if not (node.long and node.display) { whole } else { context {
    let width = measure(whole).width
    if width <= widest { whole } else {
      box(scale(widest / width * 100%, reflow: true, box(width: width + 1pt, whole)))
    }
  } }
}

// At its size on a screen, unless that is more than there is room for.
#let picture(file) = layout(room => {
  let content = read(file, encoding: none)
  let size = measure(image(content))
  let factor = calc.min(0.85, room.width / size.width, 90mm / size.height)
  image(content, width: size.width * factor)
})

#let draw(node, widest: 160mm) = {
  if type(node) == str { return [#node] }
  if type(node) == array { return node.map(draw.with(widest: widest)).sum(default: []) }
  let kind = node.at("is")
  if kind == "math" { return equation(node, widest) }
  let body = draw(node.of, widest: widest)
  if kind == "p" { parbreak() + body + parbreak() }
  else if kind == "br" { linebreak() }
  else if kind == "wbr" { [#sym.zws] }
  else if kind == "strong" { strong(body) }
  else if kind == "small" { text(0.86em, fill: muted, body) }
  else if kind == "code" { text(0.85em, font: "DejaVu Sans Mono", body) }
  else if kind == "picture" { block(picture(node.file)) }
  else if kind == "missing" { block(stroke: rule, inset: 6pt)[#emph(words.missing) #body] }
}

#let aside(body) = text(9pt, fill: muted, body)
