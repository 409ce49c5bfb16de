"""Checks of a deck as a whole, once its blocks have been read."""
