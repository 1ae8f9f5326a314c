"""The names on the tabs, by which one page opens another."""

BOARD, LESSON, ARENA = "Play", "Lesson", "Arena"
STEP_KEY = "lesson"
"""The key in the window's address that names a step of the lesson."""
