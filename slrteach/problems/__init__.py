"""The practice problems, each written once. The widget and the website are views of them."""
