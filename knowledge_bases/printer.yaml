# Priors, costs and chances are model-labelled estimates. A cost is roughly minutes of effort.
# "consult learn" replaces the priors and the repairs' chances with those of your own recordings.
format: 2
title: The printer will not print
description: >-
  For an inkjet or laser printer at home or in a small office. After each repair, print one page to
  see whether it worked. If you cannot do something, say so.
match: any

setups:
  printer: {cost: 0.5, label: Go to the printer}
  queue:
    cost: 1
    label: Open the printer's queue, from "Printers & scanners" in the computer's settings

groups:
  printer: {label: The printer itself, help: Skip these if you cannot get to it.}
  computer: {label: The computer, help: Skip these if you print from a phone.}

questions:
  symptom:
    ask: What goes wrong?
    cost: 0.1
    answers:
      nothing: Nothing comes out
      feed: Paper jams, or does not feed
      poor: Pages are blank, faint or streaked
      garbled: Pages are full of wrong characters
      burning: There is smoke, a spark or a burning smell
    frequencies: {nothing: 60, feed: 16, poor: 20, garbled: 3, burning: 1}
  power:
    ask: Does a light or the screen come on when you press its power button?
    only_if: symptom is nothing
    setup: printer
    group: printer
    cost: 0.2
    frequencies: {yes: 19, no: 1}
  message:
    ask: What does its screen, or a warning light, report?
    help: The handbook says what each pattern of blinking lights means.
    only_if: power
    setup: printer
    group: printer
    cost: 0.3
    answers:
      ready: Nothing is wrong
      paper: No paper, or the wrong size
      jam: A paper jam
      ink: No ink or toner, or a cartridge that it does not accept
      cover: An open cover
      code: Some other error
    frequencies: {ready: 980, paper: 2, jam: 2, ink: 4, cover: 1, code: 11}
  link:
    ask: How is the printer connected?
    only_if: symptom is nothing
    cost: 0.2
    answers: {wifi: Wi-Fi, usb: A USB cable to the computer, wired: A network cable}
    frequencies: {wifi: 7, usb: 2, wired: 1}
  new_router:
    ask: Has the router, or the Wi-Fi's name or password, changed since it last printed?
    only_if: link is wifi
    cost: 0.2
    frequencies: {yes: 1, no: 29}
  vpn:
    ask: Are you on a VPN, a guest network or mobile data?
    only_if: link in [wifi, wired]
    cost: 0.4
    frequencies: {yes: 1, no: 14}
  others:
    ask: Can another phone or computer print to it?
    only_if: link in [wifi, wired]
    cost: 3
    frequencies: {yes: 1, no: 19}
  queue:
    ask: What does the queue show?
    only_if: symptom is nothing
    setup: queue
    group: computer
    cost: 0.2
    answers:
      offline: The printer is offline, or cannot be found
      paused: The printer is paused
      waiting: Documents that wait, or have an error
      empty: Nothing, not even the document that you sent
    frequencies: {offline: 20, paused: 0.2, waiting: 70, empty: 10}
  feed:
    ask: What happens to the paper?
    only_if: symptom is feed
    cost: 0.2
    answers:
      stuck: It stops inside the printer
      slips: It is not picked up
      several: Several sheets go in at once, or go in crooked
  kind:
    ask: Does it take liquid ink, or toner?
    help: A laser printer takes toner, a powder, in a cartridge about as wide as the page.
    only_if: symptom is poor
    cost: 0.2
    answers: {inkjet: Ink, laser: Toner}
    frequencies: {inkjet: 3, laser: 1}
  new_cartridge:
    ask: Did it begin when a cartridge was put in?
    only_if: symptom is poor
    cost: 0.2
    frequencies: {yes: 1, no: 19}
  low:
    ask: Is any ink or toner shown as low, or empty?
    help: Look on the printer's screen or in its maker's app. Ink tanks have a window.
    only_if: symptom is poor
    frequencies: {yes: 1, no: 6}
  own_page:
    ask: Print a test page or a report from the printer's own buttons. Does it look right?
    help: This leaves the computer out of it. Look under Setup, Reports or Maintenance.
    only_if: symptom in [poor, garbled]
    setup: printer
    group: printer
    cost: 2
    frequencies: {yes: 1, no: 19}

classes:
  # These are known by a rule.
  hazard:
    label: An electrical fault, or overheating
    prior: 0.3
    when: symptom is burning
    advice: >-
      Switch it off at the wall and unplug it, if you can do so safely. Do not open it, or use it
      again until it has been checked. If there are flames, leave and call the fire service.
  no_power:
    label: No power reaches the printer
    prior: 3
    when: power is no
    signs: {queue: {offline: usually}}
  no_paper:
    label: The tray is empty, or set for other paper
    prior: 5
    when: message is paper
  open_cover:
    label: A cover is not shut
    prior: 1
    when: message is cover
  paused:
    label: The queue is paused
    prior: 3
    when: queue is paused
    signs: {power: always, message: {ready: 97%}}
  jam:
    label: Paper is caught inside
    prior: 9
    rules:
      - {when: feed is stuck, weight: 2}
      - {when: message is jam}

  # These are known by their signs, and by what mends them.
  hung:
    label: The printer had stopped responding
    prior: 11
    signs: {symptom: {nothing: always}, power: 97%, message: {ready: 78%, code: 20%},
            queue: {offline: 45%, waiting: 50%}}
  stuck_job:
    label: A document was blocking the queue
    prior: 9
    signs: {symptom: {nothing: always}, power: always, others: usually, queue: {waiting: 95%}}
  wrong_printer:
    label: Documents were going to another printer
    prior: 4
    signs: {symptom: {nothing: always}, power: always, others: 95%, queue: {empty: 95%}}
    advice: Make this printer the default, and remove any copies of it that do not work.
  off_wifi:
    label: The printer had dropped off the Wi-Fi
    prior: 9
    signs: {symptom: {nothing: always}, power: always, link: {wifi: always}, new_router: 40%,
            queue: {offline: 85%}}
    advice: If it happens again, move the printer nearer to the router.
  other_network:
    label: You and the printer were on different networks
    prior: 4
    signs: {symptom: {nothing: always}, power: always, link: {usb: never}, vpn: 85%,
            others: 80%, queue: {offline: 80%}}
  moved:
    label: The printer's network address had changed
    prior: 4
    signs: {symptom: {nothing: always}, power: always, link: {usb: never}, new_router: 20%,
            others: 70%, queue: {offline: 85%}}
    advice: To keep it from changing again, reserve its address in the router's settings.
  cable:
    label: A loose or broken cable
    prior: 3
    signs: {symptom: {nothing: always}, power: always, link: {usb: 75%, wifi: never},
            queue: {offline: 85%}}
  driver:
    label: A wrong or damaged driver
    prior: 6
    rules:
      - weight: 3
        signs: {symptom: {nothing: always}, power: always, others: 95%, queue: {waiting: 70%}}
      - weight: 2
        signs: {symptom: {garbled: always}, own_page: 98%}
  bad_job:
    label: One document was garbled on its way
    prior: 1
    signs: {symptom: {garbled: always}, own_page: usually}
  badly_loaded:
    label: The paper was damp, curled or badly loaded
    prior: 5
    signs: {symptom: {feed: always}, feed: {several: 55%, slips: 30%}}
  rollers:
    label: Dusty feed rollers
    prior: 3
    signs: {symptom: {feed: always}, feed: {slips: 80%}}
    advice: If the paper soon slips again, the rollers are worn and need replacing.
  empty:
    label: The ink or toner had run out
    prior: 9
    rules:
      - weight: 2
        signs: {symptom: {poor: always}, low: usually}
      - signs: {symptom: {nothing: always}, power: always, message: {ink: 98%}}
  unseated:
    label: A cartridge was still sealed, or not pushed home
    prior: 3
    rules:
      - signs: {symptom: {poor: always}, new_cartridge: 95%}
      - signs: {symptom: {nothing: always}, power: always, message: {ink: 90%, cover: 5%}}
  clogged:
    label: Dried ink in the nozzles
    prior: 7
    signs: {symptom: {poor: always}, kind: {inkjet: always}}
    advice: A colour page every week or two keeps them clear.
  drum:
    label: A worn or dirty drum
    prior: 1.5
    signs: {symptom: {poor: always}, kind: {laser: always}}
  settings:
    label: Draft mode, or the wrong type of paper in the settings
    prior: 2
    signs: {symptom: {poor: always}, own_page: usually}
  broken:
    label: A fault inside the printer
    prior: 3
    signs:
      symptom: {nothing: 50%, feed: 20%, poor: 25%, garbled: 5%}
      power: 70%
      message: {code: 55%, ready: 25%}

repairs:
  plug_in:
    do: Push its power lead in at both ends, and try a wall socket that you know works.
    setup: printer
    group: printer
    fixes: {no_power: 95%}
  load_paper:
    do: Load a small stack of fresh, dry paper, and slide the guides up to its edges.
    help: If the printer asks for the paper's size, choose the one that the document uses.
    setup: printer
    group: printer
    cost: 1.5
    fixes: {no_paper: 95%, badly_loaded: 90%, rollers: 15%}
  shut_covers:
    do: Open each cover and shut it firmly, also the one at the back.
    setup: printer
    group: printer
    cost: 0.7
    fixes: {open_cover: 95%}
  clear_jam:
    do: >-
      Switch it off and unplug it; let a laser printer cool for 20 minutes. Open the covers, draw
      the paper out slowly, and look for scraps.
    help: Pull with both hands, the way that the paper travels. Use no knife or other tool.
    setup: printer
    group: printer
    cost: 5
    fixes: {jam: 92%}
  clean_rollers:
    do: Unplug it, wipe the rubber rollers by the tray with a barely damp cloth, and let them dry.
    setup: printer
    group: printer
    cost: 10
    fixes: {rollers: 80%}
  restart:
    do: Switch the printer off, unplug it for half a minute, and switch it on again.
    setup: printer
    group: printer
    cost: 3
    fixes: {hung: 95%, off_wifi: 40%, bad_job: 60%, stuck_job: 20%}
  resume:
    do: Choose "Resume" in the queue. On Windows, also untick "Pause Printing".
    setup: queue
    group: computer
    cost: 0.5
    fixes: {paused: 97%}
  clear_queue:
    do: Cancel your documents in the queue, and print again.
    help: >-
      Your files are not touched. If a document will not go away, save your work and restart the
      computer.
    setup: queue
    group: computer
    cost: 1.5
    fixes: {stuck_job: 90%, bad_job: 80%}
  choose_printer:
    do: Print again, and choose this printer by name in the print window.
    help: If it is listed twice, try each. "Print to PDF" and the like only make a file.
    fixes: {wrong_printer: 95%}
  same_network:
    do: Join the same network as the printer. Switch off any VPN, if you are allowed to.
    help: A guest network usually keeps its devices apart, so neither should be on one.
    only_if: link in [wifi, wired]
    cost: 2
    fixes: {other_network: 90%}
  join_wifi:
    do: Join the printer to your Wi-Fi again, from its network menu or its maker's app.
    help: Many printers see only 2.4 GHz networks.
    only_if: link is wifi
    setup: printer
    group: printer
    cost: 6
    fixes: {off_wifi: 92%, other_network: 25%}
  replug:
    do: Plug the USB or network cable in again at both ends. Then try another socket and cable.
    only_if: link in [usb, wired]
    setup: printer
    group: printer
    cost: 2
    fixes: {cable: 90%}
  add_again:
    do: Remove the printer in the computer's settings, and add it again.
    help: On a work computer, ask first. You may not be allowed to add it back.
    group: computer
    cost: 6
    fixes: {moved: 95%, driver: 60%, stuck_job: 85%, paused: 95%, wrong_printer: 50%}
  install_driver:
    do: Install the driver for this very model, from its maker's own web site.
    help: Avoid sites and "support" numbers from advertisements.
    only_if: add_again is no
    group: computer
    cost: 15
    fixes: {driver: 90%}
  quality:
    do: In the print window, turn off draft or economy mode, and choose the paper that is loaded.
    cost: 1.5
    fixes: {settings: 90%}
  reseat:
    do: Take the cartridges out, remove any packing tape or seal, and click them back in.
    help: Do not touch the nozzles, the copper contacts or the drum.
    setup: printer
    group: printer
    cost: 3
    fixes: {unseated: 90%}
  clean_heads:
    do: Run head cleaning from the printer's maintenance menu, twice if need be.
    help: It uses ink. If a tank is nearly empty, fill it first.
    only_if: kind is inkjet
    cost: 7
    fixes: {clogged: 80%}
  new_ink:
    do: Replace the cartridge, or refill the tank, that is lowest.
    help: Wipe up spilt toner with a cold, damp cloth. Do not use a household vacuum cleaner.
    setup: printer
    group: printer
    cost: 15
    fixes: {empty: 97%, unseated: 60%, clogged: 25%, drum: 50%}
  new_drum:
    do: Clean the drum unit as the handbook shows, or replace it.
    only_if: kind is laser
    setup: printer
    group: printer
    cost: 30
    fixes: {drum: 90%}
  service:
    do: Take what you have tried to the maker's support, or to whoever looks after the printer.
    help: Out of warranty, a new printer may cost less than a repair.
    cost: 120
    # Every class but the hazard, which ends with its own advice.
    fixes: [no_power, no_paper, open_cover, paused, jam, hung, stuck_job, wrong_printer, off_wifi,
            other_network, moved, cable, driver, bad_job, badly_loaded, rollers, empty, unseated,
            clogged, drum, settings, broken]

examples:
  - {given: {symptom: burning}, expect: hazard}
  - {given: {power: no}, expect: plug_in}
  - {given: {power: no, plug_in: yes}, expect: no_power}
  - {given: {message: cover, shut_covers: yes}, expect: open_cover}
  - {given: {queue: paused, resume: yes}, expect: paused}
  - {given: {kind: inkjet, clean_heads: yes}, expect: clogged}
  - {given: {link: usb, replug: yes}, expect: cable}
