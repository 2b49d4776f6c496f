"""A diagnosis as something to keep: text, JSON, or one self-contained HTML page."""
