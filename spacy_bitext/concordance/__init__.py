"""An aligned corpus held as arrays, in which any string of words can be found and counted."""

from .columns import Column, Span
from .index import Index, dice
from .pairs import Concordance, Part, part_of

__all__ = ["Column", "Concordance", "Index", "Part", "Span", "dice", "part_of"]
