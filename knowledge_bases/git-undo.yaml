# Priors and costs are model-labelled estimates.
format: 1
title: How do I undo this in Git?
description: Picks the safest command that takes back a mistake. It needs Git 2.23 or later.
match: first   # A decision list: the exceptions come first, and the first class that fits wins.
verify: true   # A command is suggested only when all of its conditions have been checked.

questions:
  unfinished:
    ask: Does "git status" say that a merge, rebase, cherry-pick or revert is in progress?
    cost: 2
    frequencies: {yes: 1, no: 9}
  mistake:
    ask: What do you want to take back?
    answers:
      edit: Edits that I have not committed
      add: A "git add"
      commit: A commit
      loss: A reset, a rebase or a deleted branch that lost commits
  for_good:
    ask: Are you sure that you will never want those edits again?
    only_if: mistake is edit
  pushed:
    ask: Has the commit been pushed to a branch that other people use?
    help: '"git branch -r --contains COMMIT" lists the remote branches that have it.'
    only_if: mistake is commit
    cost: 2
  secret:
    ask: Does it contain a password, a token or a private key?
    only_if: mistake is commit
    frequencies: {yes: 1, no: 19}
  later:
    ask: How many commits have been made on top of it?
    help: '"git rev-list --count COMMIT..HEAD" prints the number. For the latest commit it is 0.'
    number: {min: 0, whole: true}
    only_if: mistake is commit
    cost: 2
  wrong:
    ask: What is wrong with the commit?
    only_if: mistake is commit
    answers:
      message: Its message
      content: A file is missing, or needs a small change
      branch: It is on the wrong branch
      everything: It should not exist

classes:
  revoke:
    label: Revoke the secret
    when: secret and pushed
    advice: >-
      Treat it as known to others: revoke it and issue a new one now. Reverting leaves it in the
      history. To remove it from there as well, see git-filter-repo.
  abort:
    label: Abort the operation
    prior: 8
    when: unfinished
    advice: >-
      Run "git merge --abort", or the same with rebase, cherry-pick or revert. Any conflicts that
      you have resolved so far are lost.
  reflog:
    label: Recover the commits from the reflog
    prior: 6
    when: mistake is loss
    advice: Find the last good commit in "git reflog", and keep it with "git branch rescue COMMIT".
  unstage:
    label: Unstage the file
    prior: 12
    when: mistake is add
    advice: Run "git restore --staged FILE". Your edits stay in the file.
  discard:
    label: Discard the edits
    prior: 14
    when: for_good
    advice: Run "git restore --staged --worktree FILE". Git cannot bring those edits back.
  stash:
    label: Put the edits aside
    prior: 8
    when: mistake is edit
    advice: Run "git stash push --include-untracked". "git stash pop" brings them back.
  live_with_it:
    label: Leave the message as it is
    prior: 2
    when: pushed and wrong is message
    advice: Changing it would rewrite history that others have. Explain in the next commit.
  follow_up:
    label: Mend it in a new commit
    prior: 6
    when: pushed and wrong is content
    advice: Make the change, commit it and push. Nobody's history is disturbed.
  revert:
    label: Revert the commit
    prior: 8
    when: pushed
    advice: >-
      Run "git revert COMMIT" and push; for a merge, add "-m 1". If it belongs on another branch,
      switch to that and run "git cherry-pick COMMIT".
  move:
    label: Move the commit to the right branch
    prior: 5
    when: wrong is branch
    advice: >-
      Switch to the right branch and run "git cherry-pick COMMIT". Then switch back, run
      "git rebase -i COMMIT~", and change "pick" to "drop" on its line.
  amend:
    label: Amend the commit
    prior: 18
    when: {later: 0, wrong: [message, content]}
    advice: Stage any changes, and run "git commit --amend".
  reset:
    label: Take the commit back, and keep its changes
    prior: 8
    when: {later: 0}
    advice: Run "git reset HEAD~". The changes stay in your files, uncommitted.
  rebase:
    label: Rewrite it with an interactive rebase
    prior: 4
    when: mistake is commit
    advice: Run "git rebase -i COMMIT~", and change "pick" on its line to "reword", "edit" or "drop".

examples:
  - {given: {secret: yes, pushed: yes}, expect: revoke}
  - {given: {mistake: edit, unfinished: yes}, expect: abort}
  - {given: {unfinished: no, mistake: loss}, expect: reflog}
  - {given: {unfinished: no, mistake: add}, expect: unstage}
  - {given: {unfinished: no, for_good: yes}, expect: discard}
  - {given: {unfinished: no, for_good: no}, expect: stash}
  - {given: {unfinished: no, secret: no, pushed: yes, wrong: message}, expect: live_with_it}
  - {given: {unfinished: no, secret: no, pushed: yes, wrong: content}, expect: follow_up}
  - {given: {unfinished: no, secret: no, pushed: yes, wrong: everything}, expect: revert}
  - {given: {unfinished: no, pushed: no, wrong: branch}, expect: move}
  - {given: {unfinished: no, pushed: no, later: 0, wrong: message}, expect: amend}
  - {given: {unfinished: no, pushed: no, later: 0, wrong: everything}, expect: reset}
  - {given: {unfinished: no, pushed: no, later: 3, wrong: content}, expect: rebase}
