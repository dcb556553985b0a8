"""Users' files: reading data from them, and saving tables to them."""
