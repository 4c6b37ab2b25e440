"""Every number that was chosen by measuring, with its reason.

None of them can make a verdict wrong: they trade questions against waiting. Work is counted in
the units of `Budget`, each about a microsecond, and a person should wait no more than 0.3 s.
What a step of work costs is stated beside that step. After a change here, run the benchmarks.
"""

# auto: exact search

EXACT_WORK = {7: 260_000, 10: 40_000, 16: 6_000}
"""By the most questions still to ask. A search that fails is wasted, so long shots get little."""
FEW_ROWS, SMALL_DEPTH, SMALL_EXACT_WORK = 16, 12, 175_000
"""With so few rows and questions the search nearly always ends, and the heuristics often err.
The last few rows of a large key are left to the lookahead, which does as well there."""
PARTITION_WORK = 30_000
"""Enough for nearly any 10 x 10 matrix, and little to lose on a larger one."""
PARTITION_ROW_CELLS, PARTITION_CLASS_CELLS = 200_000, 4_200
"""Rows, and classes, times questions. Past 80 x 50 the search does not beat the lookahead."""
NARROWED_WORK = 110_000
"""What is left of the wait after a failed exact search, a lookahead and the hybrid's trial."""
NARROWED_WIDTHS = (2, 3, 5, 8)
"""How many questions are tried at each state, round by round. Each round seeds the next."""
ROLLOUT_WORK = 25_000
"""For improving on the hybrid's first question, where most of the gain comes early."""

# auto: lookahead

LOOKAHEAD_WORK_PER_ROW = 700
"""Twice as much saves a hundredth of a question on the VicFlora keys, and overloads a server."""
LEAST_LOOKAHEAD_WORK, MOST_LOOKAHEAD_WORK = 10_000, 110_000
"""Small states are many, and need little. More than the most gave no gain on the VicFlora keys."""
LOOKAHEAD_WIDTHS = 10, 6
"""Questions followed up at the root, and at most below it. Wider trees are too shallow."""
LOOKAHEAD_CELLS = 400_000
"""A larger table is sampled: to copy it would take most of the wait."""
MOST_SAMPLED_CELLS = 500_000
"""In a very wide key even the least sample may be larger. Entropy then chooses."""
HORIZON = 100
"""Questions. If the end is further off than this, the lookahead sees no more than entropy does."""
LONG_TAIL, TAILS_MEASURED = 50, 3
"""Questions, for any of so many leading rows. Sparse keys have such tails, and full ones do not."""
LOPSIDED_BITS = 0.75
"""If no question tells this much, guessing and verifying may beat narrowing down."""
FEW_QUESTIONS = 16
"""With no more than this, the hybrid's trial is quick, and its costs are real ones."""
RIVALS = 2
"""Of each row. Its nearest rivals decide how long it takes to settle it."""
ROWS_FOR_RIVALS = 1_000
"""Finding rivals compares every pair of rows."""
POOLED_CLASSES = 50
"""Classes whose rows are scored as one. Each takes two more matrix products."""
LENDING_DIVISOR, LENDING_DEPTH = 20, 3
"""A question that must wait lends a twentieth of its gain to its prerequisites, so many levels
up: enough to get them asked, and too little to displace a better question."""

# Signs. These were tuned on symcat-200, with other patients than the benchmark's.

STAKES_POWER = 1.6
"""1 would rank as information does, and infinity by the very next guess. This beat both."""
LEAST_GAIN_PER_COST = 0.4
"""Below the root, a question that promises less is not followed up: it would not be asked."""
STAKES_WIDTHS = 5, 2
"""As for the lookahead in keys. Depth matters more here, as most answers are a plain no."""
STAKES_QUESTIONS = 48
"""The tree is built from only so many, since the rest are seldom reached before a guess."""
STAKES_WORK_PER_ROW, MOST_STAKES_WORK = 400, 16_000
"""Each tripling of the work is worth about a third of a point of accuracy."""
STOPPING_WORK = 8_000
"""The other strategies look ahead only to see whether to stop, which takes far less."""
NOMINAL_LOSS = 300
"""In questions of average cost: what a wrong guess is taken to lose, where no one has said.
It was tuned on fitted cases. At 60, a question that would end the consultation was put off."""
LEAST_SHARE_TAUGHT = 0.7
"""Without an error cost, a question must teach this share of what the best would, for its cost. On
the training cases of fitted files, that saved up to a quarter of the questions."""

# Repairs. These were tuned on generated problems, with other seeds than the benchmark's.

REPAIR_WORK = 70_000
"""For the lookahead. It is most of the wait."""
REPAIR_WIDTHS = 8, 4
REMEDY_SHARPNESS = 4
"""A step is ranked by the remedies that it serves, and mostly by the best of them."""
QUESTION_TURNS, REPAIR_TURNS = (1, 3, 4, 6, 7), (2, 5, 8)
"""The places in the ranking of the best few questions, and of the best few repairs. A question
comes first, because to stop asking already means to try the best repair."""

# Answers that may be wrong

CONFIRMING_ROWS = 50
"""Only so many leading rows could reach the confidence with one more answer."""
BITS_PER_DOUBT = 3
"""How heavily the doubt that is left at a guess counts against the information gained."""
SHARE_OF_OPENED = 0.6
"""How much a prerequisite is credited with, of the best question that waits for it."""
LEAST_GAIN_KEPT = 0.1
"""The share of a question's information that this charge leaves, so that some question wins."""

# The other strategies

ENTROPY_SHORTCUT_CELLS = 20_000
"""Past this it pays to use each row's own entropies, which need working out only once."""
SIGNATURE_CELLS = 4_000_000
"""Guesses x seeds x rows x questions. Past it, only the likeliest guesses and seeds are tried."""
SIGNATURE_GUESSES = 100
"""Of the rows of a very large key, only so many are weighed up for a proof."""
SIGNATURE_LENGTH = 40
"""A row that takes more questions than this to tell apart is never the easiest."""
HYBRID_WORK = 50_000
"""For each of its two trials: enough for the paper's 10 x 10 problems in full."""
GUESSING_WORK = 40_000
"""For following a heuristic to the end, to see whether that beats guessing now."""
OPTIMAL_WORK = 8_000_000
"""For one question in a consultation: about ten seconds. A plan has a time limit in its place."""
ROWS_FOR_BOUNDS = 1_500
"""The bounds for classes that win by elimination compare every pair of rows."""
CELLS_FOR_LEAVES, LEAF_DEPTHS = 20_000, 8
"""The bound by leaves takes a number for each cell, depth and price."""
PRICES_OF_ROOM = (0.6, 0.9, 1.2, 1.5)
"""In questions of average cost. The best is near 1.44 for yes/no questions, and less for others."""

# Plans

PLAN_WORK, PLAN_STEPS = 12_000_000, 50_000
"""How far a plan is unrolled: what a person will wait for, and what a page can hold."""
PLAN_WORK_PER_SECOND = 300_000
"""Of a time limit. The rest of the time is for the estimate, and for a slow machine."""
NARROW_PLAN = 5
"""A plan with so few open ends is followed to its end: to sample it would be no less work."""
LEAST_SAMPLES, MOST_SAMPLES = 20, 1_000
"""Cases drawn for an estimate. With fewer, its standard error would mean little."""
QUICK_PROOF_WORK = 500_000
"""For the lower bound that is shown with any plan."""

# Memory

SEARCH_BYTES = 500 * 2**20
"""Past this, an exact search forgets what it has cached, and goes on."""
PLANNER_BYTES = 32 * 2**20
"""Past this, a planner forgets its choices. A knowledge base keeps about a dozen planners."""
