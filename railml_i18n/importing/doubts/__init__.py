"""Judging a returned sheet as a whole: which of its rows may not be where their author meant them."""
