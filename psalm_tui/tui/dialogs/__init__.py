"""Modal screens: a menu, a prompt, help."""
