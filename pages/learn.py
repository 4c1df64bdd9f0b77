"""A lesson: a column of text with live views in it or, in presenter mode, a lecture."""

from relia_ui import controls, layout
from relia_ui.learn import column, lecture, library, link

contents = library.contents()
if contents:
    listed = contents[controls.choice("lesson", {name: each.label for name, each in contents.items()})]
    link.take_up(listed)
    (lecture if layout.presenting() else column).show(listed, contents)
else:
    layout.heading("Learn", "This course has no lessons yet.")
