"""The made-up grid operator that `takuso demo` creates.

A module here is one part of the story. It sets `ORDER`, and has any of these functions, which `story` calls
under a clock that is set to the time in question:

    prepare(demo)               before the first month: parties, contracts, points and readings
    before_month(demo, month)   on the first day of each month that is settled
    after_month(demo, month)    on its last day (today, for this month), once it has been issued
    finish(demo)                now: whatever should be waiting for a visitor

`demo` is a `stage.Demo`.
"""
