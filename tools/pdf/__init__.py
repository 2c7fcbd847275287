"""The book on paper, from the notebooks' stored outputs. No chapter is run.

Unlike a browser's printing, Typst gives running heads and page numbers in the contents.
Unlike TeX, it needs nothing from the system: it and pandoc come as wheels, with fonts.
"""
