# A knowledge base for consult. Try it with "consult run FILE", and after each change
# run "consult check FILE". Indent with spaces, and put quotes around any text that has a colon.
format: 2
title: The lamp will not light

questions:
  plugged_in: Is the lamp plugged in?   # The short form: yes or no, at a cost of 1.
  other_lights:
    ask: Do the other lights in the house work?
    cost: 2                             # Dearer questions are put off, and often never asked.
  bulb:
    ask: How does the bulb look?
    help: Unplug the lamp, and let the bulb cool first.
    answers: [fine, blackened, cracked]
    cost: 5

classes:
  unplugged:
    label: The lamp is not plugged in
    prior: 3                            # How common it is, beside the others.
    when: not plugged_in                # Also: and, or, unless, brackets.
    advice: Plug it in.
  power_cut:
    label: The power is off
    when: plugged_in and not other_lights
    advice: Look at the fuse box, and ask a neighbour.
  dead_bulb:
    label: The bulb has failed
    prior: 5
    when: plugged_in and other_lights and bulb is not fine
    advice: Fit a new bulb.
  something_else:
    label: Something else
    otherwise: true                     # This fits when no other class does.
    advice: Try another bulb and another socket.

examples:                               # Your own tests, which "consult check" runs.
  - {given: {plugged_in: no}, expect: unplugged}
  - {given: {plugged_in: yes, other_lights: no}, expect: power_cut}
  - {given: {plugged_in: yes, other_lights: yes, bulb: cracked}, expect: dead_bulb}
  - {given: {plugged_in: yes, other_lights: yes, bulb: fine}, expect: something_else}
