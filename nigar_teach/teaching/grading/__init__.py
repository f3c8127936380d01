"""The machinery behind `nigar-teach grade`. None of it is public API.

There is a package for each stage of an instructor's week, and each imports only earlier ones:

    storage → people → platforms → masters → intake → running → marks → reports → commands

A master is an nbgrader notebook, and nbgrader validates it and strips it for release. Running and
scoring are done here, a kernel to each submission, so that no submission can affect another.
"""
