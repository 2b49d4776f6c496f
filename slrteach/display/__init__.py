"""How results look as text, HTML and worked steps. Nothing here computes or draws."""
