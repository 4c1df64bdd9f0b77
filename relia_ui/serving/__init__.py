"""Starting the dashboard: as one process, or as several workers behind nginx."""
