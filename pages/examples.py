from relia_ui import layout

layout.heading("examples")
