"""Finding the header row, and what each column means, by the words of data/headers.csv.

A row's `role` says what its words are:

    header          headers for `field`
    loose           headers that give way to a `header` word, as "No." does to "ID"
    extra           headers of a column that stays carried, and that `Table.extra` finds
    title           labels in a title block
    symbol          letters that may follow a header, as in "Shank D"
    unit, qualifier what may follow a header or stand in a units row; a qualifier may also come first
    hint, filler    brackets and words that change nothing: "(Y/N)", "Ejector reqd"
    rate, period    headers for a press's speed, and words that make a count a rate
    least           words that make a strength a minimum
    strength        words that show an unread column to be about the sheet's strength or hardness
    group, generic  upper headers, and the lower ones whose meaning depends on them
    name            headers of a part's or customer's name, in which "Slot cover" says nothing of the hole
    ordinary        words that are never taken for a misspelt header

    unit_column, tolerance, hole_tolerance, second_size, hole_kind, hole_count, plain_quantity,
    whether_to_order
                    headers of the columns that their names say
    footer, total, error, other_hole, withdrawn
                    cells: a signature or note, a totals row, an Excel error, a hole that is not
                    plainly round, and a row that no longer applies
    unwanted        cells that withdraw a line of an order only where they stand alone
"""
