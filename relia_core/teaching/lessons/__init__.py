"""Lessons as Markdown files, and the folder that holds a course. docs/course-files.md describes both.

folder.py     finds a course's files, and reads none from outside it
reading.py    turns a lesson's text into the plain data of parts.py
prose.py      keeps only the Markdown that can neither run nor fetch anything; latex.py does that for formulas
values.py     the numbers that a lesson computes
slides.py     cuts a lesson into the slides of a lecture
"""
