"""Searches whose objective is a measure, nearness to the given linkage, or a script's own function.

A peak has a kink wherever another place becomes the worst. So an objective is given as smooth pieces, and what is
made least is a level that no piece may exceed: a minimax problem, posed as one with constraints.
"""
