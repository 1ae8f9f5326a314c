"""The names on the tabs, by which one page opens another."""

BOARD, LESSON, ARENA = "Play", "Lesson", "Arena"
