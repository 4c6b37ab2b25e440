# Format 1, with every key. Never edit this file: every later version must read it the same way.
format: 1
title: The pump will not run
description: >-
  A made-up machine, with made-up figures.
match: first
verify: true

setups:
  cover: {cost: 4, label: Take the cover off}

questions:
  hums: Does it hum?
  mode:
    ask: Where is the dial?
    answers: [off, 010, 1:30]
    frequencies: {off: 1, 010: 2, 1:30: 5}
    cost: 0.5
  "lamp colour":
    ask: "Lamp: which colour?"
    help: It is beside the dial.
    answers: {red: Red or orange, green: Green}
    error_rate: 0
  volts:
    ask: What is the voltage?
    number: {min: 0, max: 20, unit: V}
    only_if: not hums
    setup: cover
    cost: 2
  blades:
    ask: How many blades are left?
    number: {min: 0, max: 4, whole: true}
    only_if: [{hums: yes}, {mode: 010}]
    setup: cover

terms:
  dead: not hums and volts < 1
  alarm: {lamp colour: red}
  dead_and_quiet: dead unless alarm

classes:
  switched_off:
    label: It is switched off
    prior: 3
    when: &off {mode: off, hums: false}
    advice: Turn the dial.
  no_supply:
    error_cost: 50
    when: dead_and_quiet or volts == 5
  broken:
    rules:
      - {when: {blades: 0..2, mode: [010, 1:30]}, weight: 3, note: Blades are missing.}
      - when: at least 2 of (alarm, hums, mode in [off, 010])
  wrong_supply:
    prior: 0
    when:
      - {volts: ["< 11.8", ">= 15"], blades: [4, n/a]}
      - {<<: *off, hums: yes}
      - '"lamp colour" is not green and (volts > 12 or blades <= 3)'
  sound: {otherwise: true, prior: 5}

examples:
  - {given: {mode: off, hums: no}, expect: switched_off}
  - {given: {hums: no, mode: 1:30, volts: 12, lamp colour: green}, expect: [sound]}
