"""A judge of whole dies, written apart from the product: a die that is called ready can be built.

    python -m tests.judge 2000                          judge 2,000 seeded dies, and print the counts
    python -m tests.judge 1 --first 37 --keep FOLDER    one die, with its files and its command

`dies` draws a die, `product` runs `punch die` on it, `tools` rebuilds the tools from the drawing and the
part numbers, and `rules` looks for faults in them. To judge more, add a rule to `RULES`, and to
`test_judge` a doctored answer that breaks it.
"""
