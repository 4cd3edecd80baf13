"""One file a format, reader and writer together. `reading` and `writing` choose among them."""
