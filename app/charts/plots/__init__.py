"""The pyqtgraph side of the charts. It is slow to load, so import it only to draw one."""
