"""Learning a knowledge base of signs from solved cases.

A table is tidied (tidying.py) and becomes a `Sample` (sample.py). Its numbers are cut into ranges
(cuts.py) and its answers counted for each class (counts.py). The counts become chances
(chances.py), as cautious as trials on held-out cases show that they must be (caution.py), and the
chances a document (document.py).
Last, the whole method is scored by real consultations (scoring.py).
"""
