"""What builds, refreshes and packages the book. Not part of the library."""
