"""Time labels: what they mean, and the order that they give to a series.

The reader, `fit`, `transform` and `predict` all ask here, so they understand the same labels.

    words     the names of months and weekdays, and the headings that announce a time
    forms     where the year, month and day stand in one written label
    dates     a whole column of written labels, read together
    numbers   labels that look like numbers: 20240313, 2024.25, Excel's days, Unix time
    parts     a year and its month or quarter in separate columns
    index     the labels of a pandas index
"""
