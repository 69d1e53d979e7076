"""A task list or a tracker's export, in its author's own layout, as the tables of a study.

Table + Choice -> Fields (tolerant cells) -> Tasks (dated, sized, nested, linked) -> tables
"""
