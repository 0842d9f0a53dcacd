"""How much a wish counts, in words."""

LOW, NORMAL, HIGH = 1, 10, 50
STRENGTHS = {LOW: "low", NORMAL: "normal", HIGH: "high"}
