"""A course notebook: its pairs, its right-to-left markup, its outputs and its editions."""
