"""Pure: one module for each kind of charge. Facts go in and explained lines come out."""
