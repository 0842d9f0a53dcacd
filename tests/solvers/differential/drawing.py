"""What the kinds' drawings of tiny instances share."""

USUAL_WEIGHTS = 0, 0.5, 1, 1, 2, 3, 10
EXTREME_WEIGHTS = 0.001, 0.007, 1 / 3, 1000, 123_456.7, 10_000_000


def weight(chance):
    return chance.choice(EXTREME_WEIGHTS if chance.random() < 0.3 else USUAL_WEIGHTS)


def some(chance, things, share=0.5):
    return [thing for thing in things if chance.random() < share]
