# Every key that format 2 adds, but for `table`. This file must never be edited.
format: 2
title: The kettle stays cold
match: any
error_rate: 0.1
setups:
  open: {cost: 2, label: Take off the lid}
groups:
  inside: {label: The inside, help: Look only when it is cold.}
  base: The base
questions:
  smoke: {ask: "Is there smoke?", error_rate: 0, frequencies: {yes: 1, no: 999}}
  lamp: {ask: "Does the lamp light?", group: base, image: "https://example.org/lamp.png"}
  crust:
    ask: What covers the element?
    group: inside
    setup: open
    answers:
      nothing: Bare metal
      chalk: {label: A white crust, help: It flakes off., image: "https://example.org/chalk.png"}
      other: Something else
    other_answer: other
  age:
    ask: How old is it?
    number: {min: 0, max: 20, unit: years}
    frequencies: {"< 5": 3, ">= 5": 1}
    ask_last: true
classes:
  burning: {when: smoke, advice: Unplug it.}
  scale:
    prior: 6
    link: https://example.org/scale
    image:
      - {file: "https://example.org/scale.png", caption: Scale, credit: Public domain}
    signs: {lamp: usually, crust: {chalk: 80%, nothing: 0.15, other: rarely}}
  element:
    prior: 3
    rules:
      - {signs: {lamp: often, age: {">= 5": 0.7}}, weight: 2}
      - {signs: {lamp: never, crust: {other: sometimes}}}
  fuse:
repairs:
  descale:
    do: Boil vinegar in it.
    help: Rinse it twice afterwards.
    cost: 5
    fixes: {scale: 90%, element: 0.1}
    setup: open
    group: inside
    image: https://example.org/vinegar.png
  new_fuse: {do: Change the fuse., cost: 3, fixes: [fuse], only_if: not lamp}
  replace: {do: Buy another., cost: 40, fixes: all}
