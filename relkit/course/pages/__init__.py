"""The reading edition: each lesson as one web page, with no script and no other file."""
