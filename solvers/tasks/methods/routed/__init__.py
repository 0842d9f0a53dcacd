"""`auto` and its replanner, where the price-guided search cannot do it all."""
