"""Charts. Each holds and words its figures here, and is drawn by pyqtgraph in `plots`."""
