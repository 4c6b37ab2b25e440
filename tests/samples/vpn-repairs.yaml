format: 2
title: VPN will not work
description: First-line VPN triage. Ask the caller.
match: any
setups:
  remote: {cost: 5, label: Start a remote session}
questions:
  internet: Can they open a public web site with the VPN off?
  portal: Does a hotel or cafe sign-in page appear?
  others: Are other people reporting the same thing?
  connects: Does the client say "Connected"?
  error:
    ask: What error does the client show?
    answers: {e691: "691 Access denied", e809: "809 Server not responding", e812: "812 Policy", cert: Certificate expired, timeout: Timed out, none: No error}
    only_if: not connects
  pw_changed: Did they change their password this week?
  locked: {ask: "Is the account locked in AD?", cost: 2}
  in_group: {ask: "Are they in the VPN-Users group?", cost: 2}
  mfa: {ask: "Does the MFA push arrive?", only_if: not connects}
  new_phone: Do they have a new phone?
  clock: Is the laptop clock right?
  version: {ask: "Which client version is it?", number: {min: 0}}
  drops: {ask: "Does it drop after connecting?", only_if: connects}
  wifi: Are they on Wi-Fi?
  by_ip: {ask: "Can they ping 10.0.0.10?", only_if: connects, setup: remote}
  by_name: {ask: "Can they open http://intranet?", only_if: connects}
  subnet: {ask: "Is the home network 10.0.0.x?", setup: remote}
  big: {ask: "Do small pages load while large ones hang?", only_if: connects}
  drives: {ask: "Do mapped drives open?", only_if: connects}
classes:
  no_internet: {prior: 10, when: not internet and not portal, advice: Reboot the router.}
  captive: {prior: 5, when: portal, advice: "Sign in first. See https://wiki.example.com/display/ITSUPPORT/remote-access/vpn-troubleshooting-guide/captive-portal-sign-in#hotel-networks"}
  outage: {prior: 3, when: others, advice: "Check [the status page](https://status.example.com) and link the ticket to the **major incident**."}
  old_password:
    prior: 15
    when: error is e691 and pw_changed
    advice: |
      1. Open Credential Manager.
      2. Remove the saved VPN entry, which is usually called something like corp-vpn-gateway-01 or similar.
      3. Run:
           cmdkey /delete:corp-vpn-gateway-01.internal.example.com && rasdial "Corp VPN" /disconnect
      See https://wiki.example.com/display/ITSUPPORT/remote-access/vpn-troubleshooting-guide/saved-credentials#windows-11
  locked_out: {prior: 10, when: error is e691 and locked, advice: Unlock the account.}
  no_group: {prior: 4, when: error is e812 and not in_group, advice: Raise an access request.}
  mfa_phone: {prior: 8, when: mfa is no and new_phone, advice: Re-enrol MFA.}
  cert: {prior: 4, when: error is cert and clock, advice: Renew the certificate.}
  wrong_clock: {prior: 2, when: error is cert and not clock, advice: Set the clock.}
  old_client: {prior: 4, when: version < 5.2, advice: Update the client.}
  blocked: {prior: 6, when: "error in [e809, timeout]", advice: Their network blocks IPsec. Use the SSL profile.}
  firewall: {prior: 3, advice: Add an exception.}
  weak_wifi: {prior: 8, when: drops and wifi, advice: Move nearer the router.}
  dns: {prior: 6, when: by_ip and by_name is no, advice: ipconfig /flushdns}
  clash: {prior: 2, when: by_ip is no and subnet, advice: Change the home subnet.}
  mtu: {prior: 2, when: big, advice: Set the MTU to 1350.}
  stale_drives: {prior: 5, when: by_name and drives is no, advice: Lock and unlock.}
  glitch: {prior: 15, advice: Close the ticket.}
  corrupt: {prior: 3, advice: Close the ticket.}
  escalate: {otherwise: true, prior: 5, advice: Escalate to the network team.}
repairs:
  restart: {do: Restart the client., cost: 2, fixes: {glitch: 90%, stale_drives: 30%}}
  credentials: {do: Remove the saved VPN password., cost: 3, fixes: {old_password: 90%}}
  unlock: {do: Unlock the account., cost: 2, fixes: [locked_out]}
  hotspot: {do: Switch to a phone hotspot., cost: 4, fixes: [blocked, no_internet, clash]}
  pause_firewall: {do: Pause the third-party firewall., cost: 4, fixes: [firewall]}
  cable: {do: Plug in a cable., cost: 4, only_if: wifi, fixes: [weak_wifi]}
  reinstall:
    do: Reinstall the client.
    cost: 15
    only_if: restart is no
    fixes: [corrupt, glitch, old_client, old_password]
