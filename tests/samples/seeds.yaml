# Something of each kind that a page must put: a number, a long menu, a group, steps of advice.
format: 2
title: Which seed?
description: Notes are at https://example.org/seeds.
groups:
  lens: {label: What a lens shows, help: Skip these if you have none.}
questions:
  length: {ask: "How long is it?", number: {unit: mm, min: 0, max: 100}, cost: 0.01}
  colour:
    ask: What colour is it?
    cost: 0.1
    answers: [amber, beige, black, blue, bronze, brown, café, copper, cream, gold, green, grey,
              ochre, olive, orange, pink, purple, red, white, yellow]
  hairs: {ask: "Has it hairs?", group: lens}
  pits: {ask: "Has it pits?", group: lens}
  ribs: {ask: "Has it ribs?", group: lens}
  floats: {ask: "Does it float?", cost: 20}
classes:
  bean:
    when: length >= 10
    link: https://example.org/bean
    advice: |
      Before you sow it:
      1. Soak it overnight.
      2. Note the day:
             date >> sown.txt
  coffee: {when: length < 10 and colour is café}
  poppy: {when: "length < 10 and colour in [blue, black]"}
  cotton: {when: length < 10 and colour is white and hairs and pits and ribs and floats}
  sesame: {when: length < 10 and colour is white and not (hairs or pits or ribs or floats)}
