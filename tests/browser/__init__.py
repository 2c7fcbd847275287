"""A package, so that Playwright stops before the other tests go on."""
