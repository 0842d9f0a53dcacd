"""The timeline. It knows no kind: a `Presenter` tells it what to draw and what a drag means."""
