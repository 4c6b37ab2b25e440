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
      operation: A whole merge, rebase, cherry-pick or revert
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
    when: secret
    advice: >-
      If the commit was ever pushed, even to a branch or a fork of your own, treat the secret as
      known to others: revoke it and issue a new one now. Reverting or force-pushing does not make
      it safe. If it has never left this computer, take it out of the history before you push:
      with "git commit --amend" for the latest commit, or else with git-filter-repo.
  reflog:
    label: Recover the commits from the reflog
    prior: 6
    when: mistake is loss
    advice: Find the last good commit in "git reflog", and keep it with "git branch rescue COMMIT".
  abort:
    label: Abort the operation
    prior: 5
    when: mistake is operation and unfinished
    advice: >-
      First copy any file that you want to keep to a folder outside the repository: the conflicts
      that you have resolved are lost, and other uncommitted edits may be. Then run
      "git merge --abort", or the same with rebase, cherry-pick or revert.
  rewind:
    label: Go back to before the operation
    prior: 3
    when: mistake is operation
    advice: >-
      If other people have the result, run "git revert COMMIT" on each commit that it added; for a
      merge, add "-m 1". If not, keep the result with "git branch backup", find the commit from
      before the operation in "git reflog", and run "git reset --keep COMMIT".
  unresolve:
    label: Take back the "git add", and leave the operation in progress
    prior: 1
    when: mistake is add and unfinished
    advice: >-
      If the file had a conflict, "git update-index --unresolve FILE" marks it as unresolved again.
      If it is no part of the operation, run "git restore --staged FILE". Either way, your edits
      stay in the file, and the other conflicts stay resolved.
  redo_file:
    label: Start that file again, and leave the operation in progress
    prior: 2
    when: mistake is edit and unfinished
    advice: >-
      Copy the file first, since Git cannot bring your edits back. If it had a conflict,
      "git restore --merge FILE" brings the conflict back. For any other file, "git restore FILE"
      drops the edits that you have not added.
  finish_first:
    label: Finish the operation first
    prior: 1
    when: unfinished
    advice: >-
      To change a commit now could mix it up with the operation. Resolve any conflicts, run the
      "--continue" command that "git status" suggests, or "git commit" for a merge, and ask again.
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
      Switch to the right branch and run "git cherry-pick COMMIT". Once that has worked, switch
      back, run "git rebase -i -r COMMIT~", and change "pick" to "drop" on its line.
  amend:
    label: Amend the commit
    prior: 18
    when: {later: 0, wrong: [message, content]}
    advice: >-
      Stage any changes, and nothing else, and run "git commit --amend". If the commit is on a
      remote branch of your own, push with "--force-with-lease".
  reset:
    label: Take the commit back, and keep its changes
    prior: 8
    when: {later: 0}
    advice: Run "git reset HEAD~". The changes stay in your files, uncommitted.
  rebase:
    label: Rewrite it with an interactive rebase
    prior: 4
    when: mistake is commit
    advice: >-
      Keep the commits as they are with "git branch backup". Then run "git rebase -i -r COMMIT~",
      and change "pick" on its line to "reword", "edit" or "drop", which throws its changes away.

examples:
  - {given: {secret: yes, pushed: yes}, expect: revoke}
  - {given: {secret: yes, pushed: no}, expect: revoke}
  - {given: {mistake: loss}, expect: reflog}
  - {given: {unfinished: yes, mistake: operation}, expect: abort}
  - {given: {unfinished: no, mistake: operation}, expect: rewind}
  - {given: {unfinished: yes, mistake: add}, expect: unresolve}
  - {given: {unfinished: yes, mistake: edit}, expect: redo_file}
  - {given: {unfinished: yes, secret: no}, expect: finish_first}
  - {given: {unfinished: no, mistake: add}, expect: unstage}
  - {given: {unfinished: no, for_good: yes}, expect: discard}
  - {given: {unfinished: no, for_good: no}, expect: stash}
  - {given: {unfinished: no, secret: no, pushed: yes, wrong: message}, expect: live_with_it}
  - {given: {unfinished: no, secret: no, pushed: yes, wrong: content}, expect: follow_up}
  - {given: {unfinished: no, secret: no, pushed: yes, wrong: everything}, expect: revert}
  - {given: {unfinished: no, secret: no, pushed: no, wrong: branch}, expect: move}
  - {given: {unfinished: no, secret: no, pushed: no, later: 0, wrong: message}, expect: amend}
  - {given: {unfinished: no, secret: no, pushed: no, later: 0, wrong: everything}, expect: reset}
  - {given: {unfinished: no, secret: no, pushed: no, later: 3, wrong: content}, expect: rebase}
