"""The seven assignments of the course. Their wording is in notebooks/homework.

In each module, `sample` is a promise: an ID gives the same data in every release. It draws again until the sample
is clear-cut, judged by `screening` and by fixed numbers alone. Never edit it, not even the order of its draws.
`questions` takes its keys from `slrteach.stats`, and may gain slips and better advice at any time.
"""
