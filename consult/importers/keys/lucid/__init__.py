"""Lucid matrix keys: the player's file, and the builder's export, LIF3."""

from consult.importers.keys.lucid.lif3 import read_lif3
from consult.importers.keys.lucid.player import read_player

__all__ = ["read_lif3", "read_player"]
