"""One module for each command, whose `run` takes `Inputs` and returns an `Outcome` or raises InputError.

The commands and the page reach the rest of the program only through here.
"""
