"""The study of docs/comparison.md: every method, tuned alike, on the same graphs."""
