format: 1
title: The paper's four patterns
description: >-
  The worked example of Qiu, Cox and Davis, "Guess-And-Verify Heuristics for Reducing
  Uncertainties in Expert Classification Systems". The best plan costs 2.9 on average.

questions:
  x1: {ask: "Is component 1 set?", cost: 3}
  x2: {ask: "Is component 2 set?", cost: 1}
  x3: {ask: "Is component 3 set?", cost: 4}
  x4: {ask: "Is component 4 set?", cost: 1}

classes:
  pattern_1: {label: Pattern 1001, prior: 0.4, when: {x1: yes, x2: no, x3: no, x4: yes}}
  pattern_2: {label: Pattern 0101, prior: 0.2, when: {x1: no, x2: yes, x3: no, x4: yes}}
  pattern_3: {label: Pattern 1010, prior: 0.3, when: {x1: yes, x2: no, x3: yes, x4: no}}
  pattern_4: {label: Pattern 0111, prior: 0.1, when: {x1: no, x2: yes, x3: yes, x4: yes}}

examples:
  - {given: {x2: no, x4: yes}, expect: pattern_1}
  - {given: {x2: yes, x3: no}, expect: pattern_2}
  - {given: {x2: no, x4: no}, expect: pattern_3}
  - {given: {x2: yes, x3: yes}, expect: pattern_4}
