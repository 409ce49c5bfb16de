"""What FORCES, BALANCE and VIBRATION share: a deck's forces over its travel, its faults, and their wording."""
