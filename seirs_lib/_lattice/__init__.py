"""The cellular automaton: its neighbourhoods, its two engines, and runs of it."""
