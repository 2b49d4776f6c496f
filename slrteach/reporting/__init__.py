"""Every view of a diagnosis: text, the panel of plots, HTML and JSON. `overview` has `slr.diagnose`."""
