"""What SYNTHESISE and the DESIGN steps share: targets and limits from the deck, the resulting deck, and its errors."""
