# The knowledge base of recording-1.jsonl.
title: The lamp
questions:
  lit: Does the lamp light?
  colour: {ask: "What colour is it?", answers: [white, yellow, rosé], only_if: lit}
  voltage: {ask: "What is the voltage?", number: {min: 0, unit: V}, cost: 3}
  hums: Does it hum?
classes:
  sound: {when: colour is white}
  dim: {when: "colour in [yellow, rosé]"}
  no_supply: {when: not lit and voltage < 200}
  blown: {when: not lit and voltage >= 200}
