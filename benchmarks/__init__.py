"""Speed and memory. Run with ``make bench``; docs/performance.md has the figures."""
