"""The parts of the System page: the diagram, its editor, the tabs and the report."""
