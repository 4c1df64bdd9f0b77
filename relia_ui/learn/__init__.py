"""The Learn page: a lesson as a column of text or as a lecture, and the checking of a course's folder."""
