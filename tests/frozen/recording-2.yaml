format: 2
title: The doorbell is silent
match: any
groups:
  inside: The chime
questions:
  light: Does the button light up?
  hum: {ask: "Does the chime hum?", group: inside}
  wet: Is the button wet inside?
classes:
  flat: {prior: 6, signs: {light: rarely}}
  unpaired: {prior: 3, signs: {light: usually}}
  broken: {prior: 1, signs: {light: usually, hum: often}}
  flooded: {prior: 1, when: wet, advice: Dry it out.}
repairs:
  battery: {do: Change the battery., cost: 5, fixes: {flat: 95%, unpaired: 10%}}
  pair: {do: Pair the button again., cost: 4, fixes: {unpaired: 90%}}
  replace: {do: Buy a new bell., cost: 40, fixes: [flat, unpaired, broken]}
