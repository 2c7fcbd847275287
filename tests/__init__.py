"""Tests of the library, the chapters, the site and the packaging."""
