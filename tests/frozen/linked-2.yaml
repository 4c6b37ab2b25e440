# The key `table` of format 2. This file and its table must never be edited.
format: 2
table:
  file: linked-2.csv
  encoding: utf-8
  decimal: point
  layout: matrix
  class_column: [group, name]
  ignore: [formula, "*_source"]
  columns:
    hardness: {range: [softest, hardest]}
    colour: {any_of: [fresh, weathered]}
    fizzes: {yes: [strongly, weakly], no: [never], either: [if powdered]}
    streak: {cells: {reddish: [red, brown]}, keep: true}
questions:
  hardness: {ask: "How hard is it?", cost: 3}
classes:
  Oxide Hematite: {prior: 5}
