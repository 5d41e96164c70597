"""How blocks are drawn: terminal, HTML, CSV, Excel and SVG."""
