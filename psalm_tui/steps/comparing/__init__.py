"""A deck's key figures, and two decks side by side. It is no step: it reads decks, and changes none."""
