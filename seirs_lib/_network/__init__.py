"""The model on a network of contacts."""
