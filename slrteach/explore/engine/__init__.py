"""What every explorer runs on. A `scene` says what to compute and draw; `explorer` makes it a widget."""
