# Priors, costs, frequencies and signs are model-labelled estimates, not counts of real loaves.
format: 2
title: What went wrong with my loaf?
description: >-
  For a wheat loaf made with baker's yeast and baked in an oven. Have the cooled loaf and a knife
  at hand. Most faults share some signs, so the verdict is a guess, with its probability.

questions:
  spoilt:
    ask: Is there mould on it, or has it turned slimy and sour-sweet since it was baked?
    help: >-
      Mould is furry, and may be white, green or black; a dusting of flour is not. A crumb that
      smells of overripe melon and pulls into threads counts too. Do not taste it to find out.
    frequencies: {yes: 1, no: 99}
  rise:
    ask: How did the dough rise before you baked it?
    answers:
      none: Hardly at all
      little: Slowly, or to well under twice its size
      doubled: To about twice its size
      huge: To far more than that, or it rose and sank
    frequencies: {none: 2, little: 13, doubled: 80, huge: 5}
  dough:
    ask: What was the dough like when you shaped it?
    answers:
      stiff: Stiff and dry, and it cracked when folded
      smooth: Smooth and stretchy
      ragged: Soft but lumpy, and it tore when stretched
      slack: Sticky and slack, and it would not hold a shape
    frequencies: {stiff: 4, smooth: 80, ragged: 7, slack: 9}
  shape:
    ask: What shape did the loaf come out?
    answers:
      domed: Well risen and evenly domed
      small: Small and heavy
      burst: Bulging, or torn open where you did not cut it
      spread: Wide and flat
      sunken: Sunken or wrinkled on top
    frequencies: {domed: 66, small: 14, burst: 7, spread: 7, sunken: 6}
  crust:
    ask: What colour is the crust?
    answers: {pale: Pale, golden: Golden to brown, dark: Very dark or burnt}
    frequencies: {pale: 18, golden: 77, dark: 5}
  crumb:
    ask: Cut it through the middle. How are the holes?
    answers:
      even: Light and fairly even
      tight: Tiny and tightly packed
      coarse: Coarse and ragged, with thin walls
      cavern: Normal, but for a tunnel or a gap under the crust
    frequencies: {even: 64, tight: 19, coarse: 11, cavern: 6}
    cost: 2
  feel:
    ask: Press the cut face. How does it feel?
    answers: {springy: Soft and springy, gummy: Damp or gummy, dry: Dry or crumbly}
    frequencies: {springy: 72, gummy: 16, dry: 12}
    cost: 2
  taste:
    ask: How does a piece of the crust taste?
    only_if: not spoilt
    answers: {fine: As it should, bland: Of almost nothing, salty: Too salty, beery: Beery or sour}
    frequencies: {fine: 87, bland: 7, salty: 1, beery: 5}
    cost: 2
  water:
    ask: How warm was the liquid that met the yeast?
    answers: {cold: Cold, lukewarm: Lukewarm, hot: Too hot to keep a finger in}
    frequencies: {cold: 15, lukewarm: 83, hot: 2}
  old_yeast:
    ask: Was the yeast past its date, or had the packet been open for months?
    frequencies: {yes: 10, no: 90}
    cost: 2
  cold_room:
    ask: Did the dough rise somewhere cooler than about 18 °C (65 °F)?
    frequencies: {yes: 15, no: 85}
  plain_flour:
    ask: Did you use plain or cake flour, in place of strong bread flour?
    frequencies: {yes: 18, no: 82}
  cut_hot:
    ask: Did you cut it within half an hour of its leaving the oven?
    frequencies: {yes: 22, no: 78}
  minutes:
    ask: For how many minutes was it in the oven?
    help: The figures assume a loaf made from about 500 g of flour.
    number: {min: 0, max: 240, unit: min}
    frequencies: {"< 28": 12, ">= 28 and < 50": 82, ">= 50": 6}

classes:
  spoilt:
    label: Spoilt bread
    when: spoilt
    advice: >-
      Throw the whole loaf away: mould and bacteria reach further than you can see. Wash the bread
      bin, wipe it with vinegar, and let the next loaf cool fully before you wrap it.
  underproved:
    label: Too short a rise
    prior: 20
    signs:
      rise: {little: 70%, none: 4%, doubled: 25%, huge: 1%}
      shape: {burst: 50%, small: 40%}
      crumb: {tight: 70%, cavern: 15%}
      feel: {gummy: 35%}
      cold_room: 50%
      water: {cold: 30%}
    advice: |
      Go by the dough, not by the clock: in a cool kitchen it can take twice as long.
      1. Let the first rise double it.
      2. After shaping, press it with a floured finger. Bake when the dent fills slowly, and only in part.
      3. Slash the top, so that it opens where you choose.
  overproved:
    label: Too long a rise
    prior: 14
    signs:
      rise: {huge: 70%, doubled: 28%}
      shape: {sunken: 60%, spread: 25%}
      crumb: {coarse: 60%, cavern: 15%}
      taste: {beery: 50%}
      crust: {pale: 45%}
      dough: {slack: 25%}
      cold_room: rarely
    advice: |
      The dough stretched further than it could hold, and fell.
      1. Bake sooner: if a finger's dent does not fill at all, it has gone too far.
      2. On a hot day use cool water, or less yeast. 7 g of dried yeast is enough for 500 g of flour.
      3. Dough that has gone too far can be knocked back, shaped and left to rise once more.
  dead_yeast:
    label: Old yeast
    prior: 7
    signs:
      rise: {none: 75%, little: 23%}
      shape: {small: 94%}
      crumb: {tight: 96%}
      feel: {gummy: 50%}
      old_yeast: 85%
    advice: >-
      Test it: stir a teaspoon of yeast and a pinch of sugar into half a cup of lukewarm water. If
      there is no foam in ten minutes, buy more. Keep an open packet sealed, in the fridge.
  scalded_yeast:
    label: Yeast killed by hot liquid
    prior: 4
    signs:
      rise: {none: 75%, little: 23%}
      shape: {small: 94%}
      crumb: {tight: 96%}
      feel: {gummy: 50%}
      water: {hot: 85%, cold: 1%}
    advice: >-
      Yeast dies at about 55 to 60 °C (130 to 140 °F). Use liquid that feels barely warm, at most
      40 °C (105 °F), and let scalded milk or melted butter cool first.
  too_dry:
    label: Too much flour for the water
    prior: 12
    signs:
      dough: {stiff: 85%}
      rise: {little: 50%}
      shape: {small: 65%, burst: 15%}
      crumb: {tight: 80%}
      feel: {dry: 75%}
    advice: >-
      Weigh the flour, since a cup can hold a quarter more than was meant. Allow 300 to 340 g of
      water for 500 g of white flour, and more for wholemeal. Knead on an oiled board, not a
      floured one.
  too_wet:
    label: Too much water for the flour
    prior: 7
    signs:
      dough: {slack: 92%}
      shape: {spread: 70%, sunken: 15%}
      crumb: {coarse: 50%}
      feel: {gummy: 45%}
      plain_flour: 35%
    advice: >-
      Hold back a tenth of the water, and add it only if the dough needs it. Fold a wet dough over
      itself every half hour while it rises, or bake it in a tin.
  weak_gluten:
    label: Too little kneading, or too weak a flour
    prior: 11
    signs:
      dough: {ragged: 72%, slack: 16%}
      rise: {little: 40%}
      shape: {small: 45%, spread: 35%}
      crumb: {tight: 60%, coarse: 20%}
      feel: {dry: 50%}
      plain_flour: 55%
    advice: >-
      Use flour with at least 12 g of protein in 100 g. Knead for about ten minutes by hand, until
      a piece stretches thin enough to let the light through.
  no_salt:
    label: No salt
    prior: 4
    signs:
      taste: {bland: 95%}
      rise: {huge: 55%}
      dough: {slack: 50%}
      crust: {pale: 60%}
      shape: {sunken: 35%, spread: 25%}
      crumb: {coarse: 45%}
    advice: >-
      Salt gives flavour, firms the dough and slows the yeast. Use 9 or 10 g for 500 g of flour,
      and set it out with the rest before you begin. This loaf will do for toast or crumbs.
  too_much_salt:
    label: Too much salt
    prior: 2
    signs:
      taste: {salty: 95%}
      rise: {little: 65%, none: 20%}
      shape: {small: 80%}
      crumb: {tight: 85%}
    advice: >-
      Much salt holds the yeast back. Weigh it: 9 or 10 g for 500 g of flour. A spoon of fine salt
      can weigh twice as much as one of flakes.
  underbaked:
    label: Too short a bake
    prior: 10
    signs:
      feel: {gummy: 92%}
      crust: {pale: 72%, dark: 1%}
      minutes: {"< 28": 65%, ">= 50": 1%}
      shape: {sunken: 25%}
    advice: >-
      Heat the oven fully first, and bake until the base sounds hollow and the middle reads 90 to
      96 °C (195 to 205 °F). If that takes far longer than the recipe says, check the oven with a
      thermometer.
  too_hot:
    label: Too hot an oven
    prior: 4
    signs:
      crust: {dark: 92%}
      feel: {gummy: 45%, dry: 20%}
      shape: {burst: 25%}
      minutes: {"< 28": 45%, ">= 50": 2%}
    advice: >-
      The crust burnt before the middle was done. Lower the heat by 20 °C (35 °F), as a fan oven
      needs in any case, use a lower shelf, and cover the top with foil once it is brown. Dough
      with sugar, milk or egg browns sooner.
  overbaked:
    label: Too long a bake
    prior: 3
    signs:
      minutes: {">= 50": 75%, "< 28": 1%}
      feel: {dry: 85%, gummy: 1%}
      crust: {dark: 60%, pale: 3%}
    advice: >-
      A loaf from 500 g of flour takes 30 to 40 minutes at about 220 °C (425 °F). Set a timer, and
      wrap this one in a cloth to soften its crust.
  loose_shaping:
    label: Air or flour trapped in the shaping
    prior: 5
    signs:
      crumb: {cavern: 88%}
      shape: {spread: 18%, burst: 15%, small: 3%}
    advice: >-
      Press the large bubbles out, and brush off loose flour and oil, which keep the folds from
      joining. Roll the dough up tightly, and pinch the seam shut.
  cut_too_soon:
    label: Cut while still hot
    prior: 5
    signs:
      cut_hot: 97%
      feel: {gummy: 92%}
      shape: {domed: 88%}
    advice: >-
      The crumb sets as it cools, and a knife drags it into paste until then. Leave the loaf on a
      rack, out of its tin, for at least an hour.

examples:
  - {given: {spoilt: yes}, expect: spoilt}
  - given: {spoilt: no, rise: little, shape: burst, crumb: tight, cold_room: yes, dough: smooth}
    expect: underproved
  - {given: {spoilt: no, rise: huge, shape: sunken, taste: beery}, expect: overproved}
  - {given: {spoilt: no, rise: none, old_yeast: yes, water: lukewarm}, expect: dead_yeast}
  - {given: {spoilt: no, rise: none, old_yeast: no, water: hot}, expect: scalded_yeast}
  - {given: {spoilt: no, dough: stiff, shape: small, feel: dry}, expect: too_dry}
  - {given: {spoilt: no, dough: slack, rise: doubled, shape: spread}, expect: too_wet}
  - {given: {spoilt: no, dough: ragged, plain_flour: yes, feel: dry}, expect: weak_gluten}
  - {given: {spoilt: no, taste: bland, rise: huge, crust: pale, dough: slack}, expect: no_salt}
  - {given: {spoilt: no, taste: salty, rise: little, shape: small}, expect: too_much_salt}
  - {given: {spoilt: no, feel: gummy, crust: pale, minutes: 20}, expect: underbaked}
  - {given: {spoilt: no, feel: gummy, crust: dark, minutes: 25}, expect: too_hot}
  - {given: {spoilt: no, feel: dry, crust: dark, minutes: 60}, expect: overbaked}
  - {given: {spoilt: no, rise: doubled, shape: domed, crumb: cavern}, expect: loose_shaping}
  - given: {spoilt: no, shape: domed, crust: golden, feel: gummy, cut_hot: yes, minutes: 35}
    expect: cut_too_soon
