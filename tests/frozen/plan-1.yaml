# plan-1.json was saved for these rules. Neither file may change.
format: 1
questions:
  lit: Does the lamp light?
  colour: {ask: "What colour is the wire?", answers: [red, blue, black], cost: 9}
  volts: {ask: "What does the meter read?", number: {min: 0}, only_if: not lit}
classes:
  burnt: {when: {colour: black, lit: no, volts: ">= 5"}}
  no_power: {when: "volts < 5 and colour is red"}
  bulb: {when: "volts >= 5 and colour in [red, blue]"}
  fine: {when: lit and colour is not black}
