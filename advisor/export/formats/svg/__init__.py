"""Pictures as inline SVG. They use no style attribute, which the page's security policy forbids."""
