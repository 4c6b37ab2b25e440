# Priors and costs are model-labelled estimates. A cost is roughly minutes of effort.
format: 1
title: The car will not start
description: >-
  Finds a likely reason why a petrol car with a 12 V battery will not start. Park out of the
  traffic, set the handbrake, and keep your hands clear of the engine while anyone turns the key.
match: any   # One fault is enough to get on with.

setups:
  bonnet: {cost: 2, label: Open the bonnet}
  reader: {cost: 10, label: Plug in a fault-code reader}

questions:
  cranks:
    ask: Does the engine turn over when you try to start it?
    help: Turning over is the rhythmic churning before an engine fires. Clicks alone are a no.
    cost: 0.2
  slowly:
    ask: Does it turn over much more slowly than usual?
    only_if: cranks
    cost: 0.3
    frequencies: {yes: 1, no: 4}
  sound:
    ask: What do you hear instead?
    only_if: not cranks
    cost: 0.3
    answers:
      nothing: Nothing at all
      rattle: Rapid clicking
      clunk: One loud click
      whirr: A whirr or a grinding noise
    frequencies: {nothing: 4, rattle: 4, clunk: 2, whirr: 1}
  lights:
    ask: Are the headlights as bright as usual?
    help: Switch them on with the engine off, and look at them or at their beam on a wall.
    cost: 0.5
  in_gear:
    ask: Is an automatic out of P and N, or a manual's clutch pedal not pressed right down?
    help: Most cars will not run the starter while they could drive off.
    only_if: sound is nothing
    cost: 0.3
    frequencies: {yes: 1, no: 9}
  key_light:
    ask: Does a key or padlock symbol stay lit or flash while you try to start?
    help: Many cars blink it when parked, which is normal. It should go out with the ignition on.
    cost: 0.3
    frequencies: {yes: 1, no: 19}
  fuel:
    ask: What does the fuel gauge show?
    help: Read it with the ignition on.
    cost: 0.2
    answers: {empty: Empty, low: In the reserve, fine: Above the reserve}
    frequencies: {empty: 1, low: 3, fine: 16}
  slope:
    ask: Is the car parked on a steep slope?
    cost: 0.2
    frequencies: {yes: 1, no: 9}
  smell:
    ask: Is there a strong smell of petrol at the exhaust after you try?
    only_if: cranks
    cost: 1
    frequencies: {yes: 1, no: 5}
  short_run:
    ask: Was the engine last run from cold for only a minute or two?
    help: Moving the car out of the garage and switching off is the classic case.
    cost: 0.3
    frequencies: {yes: 1, no: 9}
  many_tries:
    ask: Have you tried to start it five times or more in a row?
    cost: 0.3
    frequencies: {yes: 1, no: 2}
  pump:
    ask: Does the fuel pump hum for a second or two when you switch the ignition on?
    help: Listen near the back seat, with the fan and the radio off. Do not run the starter.
    only_if: cranks
    cost: 2
    frequencies: {yes: 9, no: 1}
  terminals:
    ask: How do the battery's two clamps look and feel?
    help: With the ignition off, try to twist each one by hand. Keep metal tools and rings away.
    setup: bonnet
    cost: 1
    answers: {sound: Clean and tight, loose: One is loose, corroded: Crusted white or green}
    frequencies: {sound: 8, loose: 1, corroded: 1}
  voltage:
    ask: What is the battery's voltage?
    help: >-
      With everything switched off, set a multimeter to DC volts and touch its probes to the
      battery's two posts. A full battery reads 12.6 V or a little more.
    number: {min: 0, max: 16, unit: V}
    setup: bonnet
    cost: 5
  fuse:
    ask: Is the fuel pump's fuse blown?
    help: The handbook or the fuse box's lid says which it is. A blown fuse has a broken strip.
    only_if: pump is no
    setup: bonnet
    cost: 4
    frequencies: {yes: 1, no: 3}
  revs:
    ask: Does the reader's live data show an engine speed above zero while the engine turns over?
    only_if: cranks
    setup: reader
    cost: 2
    frequencies: {yes: 9, no: 1}
  misfire_code:
    ask: Does the reader show a code from P0350 to P0362?
    help: These codes report a fault in the circuit of an ignition coil.
    only_if: cranks
    setup: reader
    cost: 1
    frequencies: {yes: 1, no: 9}

terms:
  weak_power: slowly or sound is rattle or (sound in [nothing, clunk] and not lights)
  turns_well: slowly is no
  charged: voltage >= 12.4

classes:
  flat_battery:
    label: Flat battery
    prior: 35
    rules:
      - when: weak_power and not lights and terminals is sound
        weight: 3
        note: The starter and the lights are both starved, though the clamps are good.
      - when: (slowly or not cranks) and voltage < 12.4 unless sound is whirr
        note: Below 12.4 V a battery is partly run down, and it may not turn the starter.
    advice: >-
      Charge the battery, or jump-start the car as its handbook describes. If it goes flat again,
      have the battery and the alternator tested.
  bad_connection:
    label: Poor connection at the battery
    prior: 10
    when: weak_power and terminals in [loose, corroded]
    advice: Wearing gloves and eye protection, clean and tighten the clamps.
  worn_battery:
    label: Worn-out battery, or a poor earth strap
    prior: 6
    when: (slowly or sound is rattle) and charged and terminals is sound
    advice: >-
      The battery holds a charge, yet too little current reaches the starter. Have it load-tested,
      and check the strap from the engine to the body.
  interlock:
    label: The gear or clutch interlock is holding the starter off
    prior: 4
    when: in_gear and lights
    advice: Select P or N and press the brake, or press the clutch to the floor. Then try again.
  immobiliser:
    label: The immobiliser does not recognise the key
    prior: 5
    when: key_light and (turns_well or sound is nothing and lights)
    advice: Try the spare key. Hold a keyless fob against the start button, or change its battery.
  starter:
    label: Faulty starter motor, or its relay
    prior: 10
    rules:
      - when: sound is clunk and lights and charged and terminals is sound
        weight: 3
        note: Power arrives and the solenoid pulls in, yet nothing turns.
      - when: {sound: whirr}
        note: The motor spins without engaging the engine.
      - when: {sound: nothing, lights: yes, in_gear: no, key_light: no, voltage: ">= 12.4"}
        note: There is power, and no sign of anything holding the starter off.
    advice: Stop trying, and have the starter and its circuit tested.
  no_fuel:
    label: Out of fuel
    prior: 8
    when:
      - {slowly: no, fuel: empty}
      - {slowly: no, fuel: low, slope: yes}
    advice: Add at least five litres. Switch the ignition on and off a few times, then start.
  flooded:
    label: Flooded engine
    prior: 4
    when: turns_well and at least 2 of (smell, short_run, many_tries)
    advice: >-
      Wait a quarter of an hour. Then, if the handbook allows it, hold the accelerator right down
      while you turn the engine over for up to ten seconds, and let go as it fires.
  pump_fuse:
    label: Blown fuel pump fuse
    prior: 2
    when: turns_well and fuse
    advice: Fit a fuse of the same rating. If that blows too, the circuit has a short.
  fuel_pump:
    label: Faulty fuel pump, or its relay
    prior: 5
    error_cost: 300   # With --error-cost: a dear repair, so be surer about this one.
    when: turns_well and fuse is no and not key_light
    advice: >-
      Have the relay and the fuel pressure tested. After a knock, see whether the handbook names a
      fuel cut-off switch.
  crank_sensor:
    label: Faulty crankshaft sensor
    prior: 3
    when: turns_well and revs is no
    advice: Without this signal there is no spark. Have the sensor and its plug checked.
  ignition:
    label: Faulty ignition coil, or its wiring
    prior: 3
    when: turns_well and misfire_code
    advice: Note the code, which names the coil, and have that coil and its supply tested.
  something_else:
    label: None of the common faults
    otherwise: true
    prior: 5
    advice: Call a mechanic or a breakdown service, and tell them what you have checked.

examples:
  - {given: {sound: rattle, lights: no, terminals: sound}, expect: flat_battery}
  - {given: {slowly: yes, voltage: 11.9}, expect: flat_battery}
  - {given: {sound: rattle, terminals: corroded}, expect: bad_connection}
  - {given: {slowly: yes, voltage: 12.6, terminals: sound}, expect: worn_battery}
  - {given: {in_gear: yes, lights: yes}, expect: interlock}
  - {given: {slowly: no, key_light: yes}, expect: immobiliser}
  - {given: {sound: whirr}, expect: starter}
  - {given: {slowly: no, fuel: empty}, expect: no_fuel}
  - {given: {slowly: no, smell: yes, short_run: yes}, expect: flooded}
  - {given: {slowly: no, pump: no, fuse: yes}, expect: pump_fuse}
  - {given: {slowly: no, pump: no, fuse: no, key_light: no}, expect: fuel_pump}
  - {given: {slowly: no, revs: no}, expect: crank_sensor}
  - {given: {slowly: no, misfire_code: yes}, expect: ignition}
  - given: {slowly: no, key_light: no, fuel: fine, smell: no, short_run: no, pump: yes, revs: yes,
            misfire_code: no}
    expect: something_else
